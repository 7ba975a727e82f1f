import { ArangoError, ErrorNum } from '../../errors';
import { resolveFunction } from '../../functions';
import type { Expression, ExpressionOf, Variable } from '../syntax/ast';
import { MAX_NESTING, tooMuchNesting } from '../syntax/token-stream';
import { childrenOf, conjunction, mapChildren, not, reference, someNode } from '../syntax/walk';
import { Block } from './block';
import { resolveStatements } from './resolve';

/** Where in an expression a node stands. */
interface Place {
  readonly block: Block;
  /** What must hold for the node to be evaluated. */
  readonly guard?: Expression;
  /** The element of the innermost array operator. */
  readonly element?: Variable;
}

/** Turns names into variables or collections, checks calls, and moves subqueries into the block. */
export function resolveExpression(expression: Expression, block: Block): Expression {
  checkDepth(expression, 1);
  return resolve(expression, { block });
}

export function hasSubquery(expression: Expression): boolean {
  checkDepth(expression, 1);
  return containsSubquery(expression);
}

function containsSubquery(expression: Expression): boolean {
  return someNode(expression, ({ kind }) => kind === 'subquery');
}

function checkDepth(node: Expression, depth: number): void {
  if (depth > MAX_NESTING) throw tooMuchNesting();
  for (const child of childrenOf(node)) checkDepth(child, depth + 1);
}

function resolve(node: Expression, place: Place): Expression {
  switch (node.kind) {
    case 'name':
      return resolveName(node, place);
    case 'subquery': {
      const inner = new Block(place.block.variables, place.block);
      return place.block.hoistSubquery(resolveStatements(node.statements, inner), place.guard);
    }
    case 'expansion':
    case 'arrayTest': {
      const inside = { ...place, element: node.element };
      return mapChildren(node, (child) => resolve(child, child === node.source ? place : inside));
    }
    case 'logical':
      if (!place.element && containsSubquery(node.right)) return resolveGuardedLogical(node, place);
      break;
    case 'ternary': {
      const branches = node.consequent ? [node.consequent, node.alternative] : [node.alternative];
      if (!place.element && branches.some(containsSubquery)) return resolveGuardedTernary(node, place);
      break;
    }
    case 'call':
      if (!node.name.includes('::')) resolveFunction(node.name, node.args.length);
      break;
  }
  return mapChildren(node, (child) => resolve(child, place));
}

function resolveName({ name, shorthand }: ExpressionOf<'name'>, { block, element }: Place): Expression {
  const variable = block.scope.find(name) ?? (name === 'CURRENT' ? (element ?? block.current) : undefined);
  if (variable) return reference(variable);
  if (!shorthand) return { kind: 'collection', name };
  throw new ArangoError(ErrorNum.QUERY_VARIABLE_NAME_UNKNOWN, `use of unknown variable '${name}' in object literal`);
}

function guardedBy(place: Place, condition: Expression): Place {
  return { ...place, guard: place.guard ? conjunction([place.guard, condition]) : condition };
}

/** A condition is needed by the guard of a subquery and by its own operator, but may be evaluated only once. */
function hoistCondition(condition: Expression, place: Place): Expression {
  const resolved = resolve(condition, place);
  return place.block.hoist(place.guard ? conjunction([place.guard, resolved]) : resolved);
}

function resolveGuardedLogical(node: ExpressionOf<'logical'>, place: Place): Expression {
  const left = hoistCondition(node.left, place);
  return { ...node, left, right: resolve(node.right, guardedBy(place, node.operator === 'AND' ? left : not(left))) };
}

function resolveGuardedTernary(node: ExpressionOf<'ternary'>, place: Place): Expression {
  const condition = hoistCondition(node.condition, place);
  return {
    ...node,
    condition,
    consequent: node.consequent && resolve(node.consequent, guardedBy(place, condition)),
    alternative: resolve(node.alternative, guardedBy(place, not(condition))),
  };
}
