// Tells the everyday reads apart by all but their values: one class, with filters, an order, a limit and fields.
import { type Class, schemaOf, viewOf } from 'arango-ecto/schema';
import { amend, operationNode } from '../tree/create';
import type { ExprNode, OperationNode, Operator, QueryNode } from '../tree/nodes';

/** The planner does nothing with a value of these but bind it, so a placeholder gives the same statement. */
const FIELD_TESTS = new Set<Operator>([
  ...(['eq', 'ne', 'lt', 'lte', 'gt', 'gte', 'between', 'in', 'notIn', 'isNull', 'isNotNull'] as const),
  ...(['like', 'startsWith', 'endsWith', 'contains', 'regex', 'has', 'hasAny', 'hasAll', 'isEmpty'] as const),
]);
const CONNECTIVES = new Set<Operator>(['and', 'or', 'not']);

/** A longer query is seldom made twice. */
const MAX_MARKS = 200;

/** Two queries with the same class and marks have the same statement, but for the `values`. */
export class Outline {
  readonly marks: unknown[] = [];
  readonly values: unknown[] = [];

  private constructor(
    readonly target: Class,
    private readonly tree: QueryNode,
  ) {}

  /** Undefined for a query that has more than an outline can tell. */
  static of(tree: QueryNode, atMost: number | undefined): Outline | undefined {
    const { source } = tree.from;
    const hasMore = tree.joins.length + tree.groupBy.length + tree.preloads.length > 0 || tree.distinct;
    if (source.kind !== 'class' || hasMore || (tree.search ?? tree.nearest ?? tree.having ?? tree.indexHint)) {
      return undefined;
    }
    const outline = new Outline(source.class, tree);
    outline.marks.push(atMost);
    return outline.#markClauses() ? outline : undefined;
  }

  /** The query with a placeholder for each value, named by its position in `values`. */
  withPlaceholders(): QueryNode {
    let position = 0;
    const replace = (node: ExprNode): ExprNode => {
      if (node.kind === 'value') return { kind: 'placeholder', name: String(position++) };
      return node.kind === 'operation' ? operationNode(node.operator, node.operands.map(replace), node.options) : node;
    };
    const { where, limit, offset } = this.tree;
    return amend(this.tree, {
      where: where && replace(where),
      limit: limit && replace(limit),
      offset: offset && replace(offset),
    });
  }

  #markClauses(): boolean {
    const { where, limit, offset, order, select } = this.tree;
    if (where && !this.#markCondition(where)) return false;
    if ((limit && !this.#markValue(limit, 'limit')) || (offset && !this.#markValue(offset, 'offset'))) return false;
    for (const { by, direction, nulls } of order) {
      this.marks.push(direction, nulls);
      if (!this.#markField(by)) return false;
    }
    return (!select || this.#markSelected(select)) && this.marks.length <= MAX_MARKS;
  }

  #markCondition(node: ExprNode): boolean {
    if (node.kind !== 'operation' || this.marks.length > MAX_MARKS) return false;
    if (FIELD_TESTS.has(node.operator)) return this.#markTest(node);
    this.marks.push(node.operator, node.operands.length);
    return CONNECTIVES.has(node.operator) && node.operands.every((operand) => this.#markCondition(operand));
  }

  #markTest({ operator, operands, options }: OperationNode): boolean {
    this.marks.push(operator, options?.ignoreCase === true);
    for (let at = 1; at < operands.length; at++) if (!this.#markValue(operands[at]!, 'value')) return false;
    return this.#markField(operands[0]!);
  }

  #markSelected(node: ExprNode): boolean {
    if (node.kind === 'object' || node.kind === 'tuple') {
      this.marks.push(node.kind, node.values.length, ...(node.kind === 'object' ? node.keys : []));
      return node.values.every((value) => this.#markSelected(value));
    }
    if (node.kind !== 'field' || node.path.length > 1 || viewOf(this.target)) return false;
    // The statement would hold the default of a selected field, which may be another each time.
    const schema = schemaOf(this.target, 'from');
    return !schema.hasInitializers && !schema.fields.get(node.path[0]!)?.default && this.#markField(node);
  }

  #markField(node: ExprNode): boolean {
    if (node.kind !== 'field' || node.binding !== this.tree.bindings[0]) return false;
    this.marks.push(node.path.length);
    for (let at = 0; at < node.path.length; at++) this.marks.push(node.path[at]);
    return true;
  }

  #markValue(node: ExprNode, mark: 'limit' | 'offset' | 'value'): boolean {
    if (node.kind !== 'value') return false;
    this.marks.push(mark);
    this.values.push(node.value);
    return true;
  }
}
