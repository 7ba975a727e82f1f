import type { BindingNode, ExprNode, FieldNode, FromNode, OperationNode, Operator, QueryNode } from './nodes';

const { freeze } = Object;

export const NONE: readonly never[] = freeze([]);

export function bindingNode(label: string): BindingNode {
  return freeze({ kind: 'binding', label });
}

export function fieldNode(binding: BindingNode, path?: readonly string[]): FieldNode {
  return freeze({ kind: 'field', binding, path: path ? freeze(path) : NONE });
}

export function valueNode(value: unknown): ExprNode {
  return freeze({ kind: 'value', value });
}

export function operationNode(operator: Operator, operands: ExprNode[], options?: object): OperationNode {
  const node = { kind: 'operation', operator, operands: freeze(operands) } as const;
  return freeze(options ? { ...node, options: freeze({ ...options }) } : node);
}

/** The parts of an `and` or an `or`, or else the condition alone. */
export function partsOf(operator: 'and' | 'or', node: ExprNode | undefined): readonly ExprNode[] {
  if (!node) return NONE;
  return node.kind === 'operation' && node.operator === operator ? node.operands : [node];
}

/** Joins conditions into one flat list, so that a long chain makes no deep tree. */
export function junction(operator: 'and' | 'or', conditions: readonly (ExprNode | undefined)[]): ExprNode {
  const operands: ExprNode[] = [];
  for (const condition of conditions) for (const part of partsOf(operator, condition)) operands.push(part);
  return operands.length === 1 ? operands[0]! : operationNode(operator, operands);
}

export function queryNode(from: FromNode): QueryNode {
  return freeze({
    from: freeze(from),
    joins: NONE,
    bindings: freeze(from.bindings),
    search: undefined,
    where: undefined,
    nearest: undefined,
    groupBy: NONE,
    having: undefined,
    distinct: false,
    order: NONE,
    limit: undefined,
    offset: undefined,
    select: undefined,
    preloads: NONE,
    indexHint: undefined,
    dropsCondition: false,
  });
}

/** A copy with some clauses replaced. */
export function amend(query: QueryNode, changes: Partial<QueryNode>): QueryNode {
  // Spreading a frozen object takes V8's slow path, so each clause is named.
  const copy: QueryNode = {
    from: query.from,
    joins: query.joins,
    bindings: query.bindings,
    search: query.search,
    where: query.where,
    nearest: query.nearest,
    groupBy: query.groupBy,
    having: query.having,
    distinct: query.distinct,
    order: query.order,
    limit: query.limit,
    offset: query.offset,
    select: query.select,
    preloads: query.preloads,
    indexHint: query.indexHint,
    dropsCondition: query.dropsCondition,
  };
  return freeze(Object.assign(copy, changes));
}
