import type { FieldPath } from '../../storage';
import type { ComparisonOperator, Expression, Variable } from '../syntax/ast';
import { attributePath, freeVariables } from '../syntax/walk';

/** A condition in the form that an index can serve: `field operator operand`. */
export interface Constraint {
  readonly field: FieldPath;
  readonly operator: '==' | 'IN' | '<' | '<=' | '>' | '>=';
  readonly operand: Expression;
  /** The condition that the constraint replaces in full, if there is one. */
  readonly replaces?: Expression;
}

/** A loop over a collection, as far as a condition is concerned. */
export interface Loop {
  readonly variable: Variable;
  /** The variables that are not yet set when the loop starts, its own included. */
  readonly unset: ReadonlySet<Variable>;
}

const MIRRORED: Partial<Record<ComparisonOperator, ComparisonOperator>> = {
  '==': '==',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

export function isKnownBefore(loop: Loop, expression: Expression): boolean {
  return ![...freeVariables(expression)].some((variable) => loop.unset.has(variable));
}

export function mirrored(operator: ComparisonOperator): ComparisonOperator | undefined {
  return MIRRORED[operator];
}

/** The constraints that follow from a condition. */
export function constraintsOf(condition: Expression, loop: Loop, written?: Expression): Constraint[] {
  switch (condition.kind) {
    case 'comparison': {
      const { left, operator, right } = condition;
      const opposite = mirrored(operator);
      return [
        ...compared(left, operator, right, loop, written),
        ...(opposite ? compared(right, opposite, left, loop, written) : []),
        ...(operator === 'IN' ? contained(right, left, loop) : []),
      ];
    }
    case 'quantified': {
      const { quantifier, left, operator, right } = condition;
      return quantifier.kind === 'any' && operator === '==' ? contained(left, right, loop) : [];
    }
    case 'call':
      return condition.name === 'IN_RANGE' ? inRange(condition.args, loop) : [];
    default:
      return [];
  }
}

function compared(
  attribute: Expression,
  operator: ComparisonOperator,
  operand: Expression,
  loop: Loop,
  replaces?: Expression,
): Constraint[] {
  const path = attributePath(attribute, loop.variable);
  if (!path || operator === 'NOT IN' || !isKnownBefore(loop, operand)) return [];
  const field = { path };
  if (operator === '!=') {
    return operand.kind === 'literal' && operand.value === null ? [{ field, operator: '>', operand, replaces }] : [];
  }
  if (operator !== 'IN' || operand.kind !== 'range') return [{ field, operator, operand, replaces }];

  // A range can be too long to list, so the index only narrows the search to its ends.
  const ends = [operand.from, operand.to].map((end) => (end.kind === 'literal' ? end.value : undefined));
  if (!ends.every((end) => Number.isInteger(end))) return [];
  const [from, to] = Number(ends[0]) <= Number(ends[1]) ? [operand.from, operand.to] : [operand.to, operand.from];
  return [
    { field, operator: '>=', operand: from },
    { field, operator: '<=', operand: to },
  ];
}

/** `operand IN doc.list`, `operand IN doc.list[*].attribute` and their forms with `ANY ==`. */
function contained(list: Expression, operand: Expression, loop: Loop): Constraint[] {
  const expanded = plainExpansion(list);
  const path = attributePath(expanded?.source ?? list, loop.variable);
  if (!path || !isKnownBefore(loop, operand)) return [];
  return [{ field: { path, expansion: expanded?.path ?? [] }, operator: '==', operand }];
}

/** The parts of `source[*].a.b`. */
export function plainExpansion(node: Expression): { source: Expression; path: string[] } | undefined {
  if (node.kind !== 'expansion' || node.levels > 1 || node.filter || node.count) return undefined;
  const path = attributePath(node.projection, node.element);
  return path && { source: node.source, path };
}

function inRange([attribute, low, high, withLow, withHigh]: readonly Expression[], loop: Loop): Constraint[] {
  if (!attribute || !low || !high || withLow?.kind !== 'literal' || withHigh?.kind !== 'literal') return [];
  if (typeof withLow.value !== 'boolean' || typeof withHigh.value !== 'boolean') return [];
  return [
    ...compared(attribute, withLow.value ? '>=' : '>', low, loop),
    ...compared(attribute, withHigh.value ? '<=' : '<', high, loop),
  ];
}

/** Whether the constraint is sure to fail for null, which a sparse index leaves out. */
export function excludesNull({ operator, operand }: Constraint): boolean {
  if (operator === '>') return true;
  if (operand.kind !== 'literal' || operator === '<' || operator === '<=') return false;
  return operator === 'IN' ? Array.isArray(operand.value) && !operand.value.includes(null) : operand.value !== null;
}

export function isSameField(left: FieldPath, right: FieldPath): boolean {
  return isSamePath(left.path, right.path) && isSamePath(left.expansion, right.expansion);
}

function isSamePath(left: readonly string[] | undefined, right: readonly string[] | undefined): boolean {
  return left?.length === right?.length && (left ?? []).every((name, position) => name === right?.[position]);
}
