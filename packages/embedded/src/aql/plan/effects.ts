import { findFunction } from '../../functions';
import type { Expression, Statement, Variable } from '../syntax/ast';
import { mapChildren, operandsOf, someNode } from '../syntax/walk';
import { expressionsOf, isWrite, someStatement } from '../syntax/walk-statements';

/** They can call any other function. */
const DYNAMIC_CALLS = ['CALL', 'APPLY'];

/** Putting in definitions of definitions can double an expression each time. */
const LARGEST_INLINED_DEFINITION = 64;

/** Whether evaluating it earlier, more often or not at all makes no difference. Reading the snapshot does not. */
function isPure(expression: Expression): boolean {
  return !someNode(expression, (node) => {
    if (node.kind !== 'call') return false;
    const definition = findFunction(node.name);
    return DYNAMIC_CALLS.includes(node.name) || !(definition?.deterministic || definition?.needsDatabase);
  });
}

/** Every later filter and loop asks about a statement again. */
const knownEffects = new WeakMap<Statement, boolean>();

export function hasEffects(statement: Statement): boolean {
  let effects = knownEffects.get(statement);
  effects ??= someStatement(statement, (inner) => isWrite(inner) || !expressionsOf(inner).every(isPure));
  knownEffects.set(statement, effects);
  return effects;
}

/** Whether it matters that a row is dropped after this statement and not before it. */
export function stopsFilters(statement: Statement): boolean {
  return ['limit', 'collect', 'window'].includes(statement.kind) || hasEffects(statement);
}

/** What the statements after a loop ask of its rows, as far as the loop may do it for them. */
export interface Demands {
  /** Each operand of a filter's `AND`s, as it stands there and with the definitions of later `LET`s put in. */
  readonly conditions: readonly { readonly written: Expression; readonly inlined: Expression }[];
  readonly sort?: {
    readonly statement: Statement;
    readonly keys: readonly { readonly value: Expression; readonly ascending: boolean }[];
  };
}

export function demandsOf(following: readonly Statement[]): Demands {
  const definitions = new Map<Variable, Expression>();
  const inline = (node: Expression): Expression =>
    node.kind === 'variable' ? (definitions.get(node.variable) ?? node) : mapChildren(node, inline);
  const conditions: Demands['conditions'][number][] = [];
  let sort: Demands['sort'];
  for (const statement of following) {
    if (stopsFilters(statement)) break;
    if (statement.kind === 'let' && isSmall(inline(statement.value))) {
      definitions.set(statement.variable, inline(statement.value));
    } else if (statement.kind === 'filter') {
      for (const written of operandsOf(statement.condition, 'AND')) {
        conditions.push({ written, inlined: inline(written) });
      }
    } else if (statement.kind === 'sort' && !sort) {
      const keys = statement.keys.map(({ value, direction }) => ({
        value: inline(value),
        ascending: isTrue(direction),
      }));
      sort = { statement, keys };
    }
  }
  return { conditions, sort };
}

export function isTrue(node: Expression): boolean {
  return node.kind === 'literal' && node.value === true;
}

function isSmall(expression: Expression): boolean {
  let nodes = 0;
  return !someNode(expression, () => ++nodes > LARGEST_INLINED_DEFINITION);
}
