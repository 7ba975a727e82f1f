import type { ComparisonOperator, Expression, Variable } from '../syntax/ast';
import { attributePath } from '../syntax/walk';
import { isKnownBefore, mirrored, plainExpansion, type Loop } from './constraints';

/**
 * A test of single edges or vertices, which a traversal applies as it goes. As on a server this is more than a
 * saving: under `uniqueVertices: "global"` a path that fails it does not use up its vertices.
 */
export interface PathCondition {
  readonly list: 'edges' | 'vertices';
  /** The one position in the list that is tested. Without it, all are. */
  readonly position?: number;
  readonly attribute: readonly string[];
  readonly operator: ComparisonOperator;
  readonly operand: Expression;
  /** What the comparison must give: false for `NONE`. */
  readonly expected: boolean;
}

/** Reads `path.edges[*].a ALL == x`, the same with `NONE`, and `path.edges[1].a == x`. The loop's variable is the path. */
export function pathConditionOf(condition: Expression, loop: Loop): PathCondition | undefined {
  if (condition.kind === 'comparison') {
    const { left, operator, right } = condition;
    const opposite = mirrored(operator);
    return atPosition(left, operator, right, loop) ?? (opposite && atPosition(right, opposite, left, loop));
  }
  if (condition.kind !== 'quantified' || !isKnownBefore(loop, condition.right)) return undefined;
  const { quantifier, operator, right: operand } = condition;
  const expansion = plainExpansion(condition.left);
  const list = expansion && listOf(expansion.source, loop.variable);
  if (!list || (quantifier.kind !== 'all' && quantifier.kind !== 'none')) return undefined;
  return { list, attribute: expansion.path, operator, operand, expected: quantifier.kind === 'all' };
}

function atPosition(
  subject: Expression,
  operator: ComparisonOperator,
  operand: Expression,
  loop: Loop,
): PathCondition | undefined {
  const attribute: string[] = [];
  let element = subject;
  for (; element.kind === 'attribute'; element = element.object) attribute.unshift(element.name);
  if (element.kind !== 'index' || element.index.kind !== 'literal' || !isKnownBefore(loop, operand)) return undefined;
  const position = element.index.value;
  const list = listOf(element.object, loop.variable);
  if (!list || typeof position !== 'number' || !Number.isInteger(position) || position < 0) return undefined;
  return { list, position, attribute, operator, operand, expected: true };
}

function listOf(node: Expression, path: Variable): PathCondition['list'] | undefined {
  const [name, ...deeper] = attributePath(node, path) ?? [];
  return deeper.length === 0 && (name === 'edges' || name === 'vertices') ? name : undefined;
}
