import { types } from 'node:util';
import { isPlainObject } from 'arango-ecto/schema';
import { bindingNode, NONE } from './create';
import type { AggregateOperator, BindingNode, ExprNode, OperationNode, QueryNode } from './nodes';

const AGGREGATES = new Set<string>([
  ...(['count', 'countDistinct', 'sum', 'avg', 'min'] satisfies AggregateOperator[]),
  ...(['max', 'stddev', 'variance', 'collect'] satisfies AggregateOperator[]),
]);

export function isAggregate(node: ExprNode): node is OperationNode & { operator: AggregateOperator } {
  return node.kind === 'operation' && AGGREGATES.has(node.operator);
}

/** The expressions directly inside one. A subquery is a world of its own, and has none. */
export function childrenOf(node: ExprNode): readonly ExprNode[] {
  switch (node.kind) {
    case 'operation':
      return node.operands;
    case 'fragment':
      return node.parts;
    case 'object':
    case 'tuple':
      return node.values;
    case 'property':
      return [node.of];
    case 'each':
      return [node.list, node.body];
    default:
      return NONE;
  }
}

/** An expression and all that are inside it, parents first. */
export function nodesOf(root: ExprNode | undefined): ExprNode[] {
  const nodes = root ? [root] : [];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The expressions in the objects and lists of a `select`. */
export function leavesOf(shape: ExprNode): ExprNode[] {
  return shape.kind === 'object' || shape.kind === 'tuple' ? shape.values.flatMap(leavesOf) : [shape];
}

/** True if two parts of a tree say the same. */
export function sameNode(a: unknown, b: unknown, pairs = new Map<unknown, unknown>()): boolean {
  if (a === b || pairs.get(a) === b) return b !== undefined || a === undefined;
  if (types.isDate(a)) return types.isDate(b) && a.getTime() === b.getTime();
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((it, at) => sameNode(it, b[at], pairs));
  if (!isPlainObject(a) || !isPlainObject(b) || a.kind === 'binding') return false;
  // Two spellings of one `some` or subquery declare bindings of their own, which stand for each other.
  if (a.kind === 'each') pairs.set(a.binding, b.binding);
  if (Array.isArray(a.bindings) && Array.isArray(b.bindings)) {
    for (const [at, binding] of a.bindings.entries()) pairs.set(binding, b.bindings[at]);
  }
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => sameNode(a[key], b[key], pairs));
}

/** Equal for expressions that say the same, and seldom for others: a key to find candidates for `sameNode` by. */
export function outlineOf(root: ExprNode): string {
  const outline = (node: ExprNode): unknown => {
    if (node.kind === 'value') return typeof node.value === 'object' ? '' : String(node.value);
    return node.kind === 'operation' ? node.operator : node.kind === 'field' ? node.path : node.kind;
  };
  return nodesOf(root).map(outline).join();
}

/** A copy of a part of a tree with some bindings replaced. */
export function replaceBindings<T>(part: T, replacements: ReadonlyMap<unknown, BindingNode>): T {
  const copy = (inner: unknown): unknown => replaceBindings(inner, replacements);
  if (Array.isArray(part)) return Object.freeze(part.map(copy)) as T;
  if (!isPlainObject(part) || part.kind === 'value' || part.kind === 'rows') return part;
  if (part.kind === 'binding') return (replacements.get(part) ?? part) as T;
  return Object.freeze(Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, copy(inner)]))) as T;
}

/** The same query over bindings of its own, so that it can be nested in the one that it was derived from. */
export function withFreshBindings(query: QueryNode): QueryNode {
  return replaceBindings(query, new Map(query.bindings.map((binding) => [binding, bindingNode(binding.label)])));
}

/** True if a part of a tree, subqueries included, reads one of these bindings. */
export function readsBinding(part: unknown, bindings: readonly BindingNode[]): boolean {
  if (Array.isArray(part)) return part.some((inner) => readsBinding(inner, bindings));
  if (!isPlainObject(part) || part.kind === 'value' || part.kind === 'rows') return false;
  if (part.kind === 'binding') return bindings.includes(part as unknown as BindingNode);
  return Object.values(part).some((inner) => readsBinding(inner, bindings));
}

/** How a message names an expression: `User.address.city`. */
export function describeNode(node: ExprNode): string {
  if (node.kind === 'field') return [node.binding.label, ...node.path].join('.');
  if (node.kind === 'property') return `a value inside ${describeNode(node.of)}`;
  return node.kind === 'operation' ? `the result of ${node.operator}()` : 'an expression';
}
