import { inspect } from 'node:util';
import { toAql } from '../compile/to-aql';
import { checkKeys, invalidQuery } from '../errors';
import { amend, bindingNode, fieldNode, junction, NONE, queryNode, valueNode } from '../tree/create';
import type { ExprNode, OrderNode, QueryNode, SourceNode } from '../tree/nodes';
import { leavesOf, withFreshBindings } from '../tree/walk';
import type { Depth, NearestOptions } from '../types/clauses';
import type { Query } from '../types/query';
import { dropCount, isOpen } from './callbacks';
import { callWithRows, readCondition, readCount, readDepth, readOrder, readUpdates } from './clauses';
import { orderNode } from './expression';
import { readJoin } from './joins';
import { type Branded, expression, operand, shape, TAKE } from './operands';
import { mergePreloads, readPreloads } from './preloads';
import { fromNode, requireTree, WALK_LABELS } from './sources';

type Methods = Record<Exclude<keyof Query<[], never>, `$${string}`>, unknown>;
type Combination = Extract<SourceNode, { kind: 'combination' }>['operator'];

const WITHOUT: Record<string, Partial<QueryNode>> = {
  where: { where: undefined },
  search: { search: undefined },
  groupBy: { groupBy: NONE },
  having: { having: undefined },
  distinct: { distinct: false },
  orderBy: { order: NONE },
  limit: { limit: undefined },
  offset: { offset: undefined },
  select: { select: undefined },
  preload: { preloads: NONE },
};

export function reverseOrder(order: OrderNode): OrderNode {
  const nulls = order.nulls && (order.nulls === 'first' ? 'last' : 'first');
  return orderNode(order.by, order.direction === 'asc' ? 'desc' : 'asc', { nulls });
}

/** Applies `read` to a query, and notes on the result whether a callback left an expression out. */
export function extend(tree: QueryNode, read: (query: QueryNode) => Partial<QueryNode>): QueryNode {
  // Inside a callback of the query that it was derived from, a query needs bindings of its own.
  const query = isOpen(tree.bindings) ? withFreshBindings(tree) : tree;
  const drops = dropCount();
  const changes = read(query);
  return amend(query, dropCount() === drops ? changes : { ...changes, dropsCondition: true });
}

/** The implementation of `Query`, which has the types and the documentation. */
export class QueryBuilder implements Methods, Branded {
  readonly #tree: QueryNode;

  constructor(tree: QueryNode) {
    this.#tree = tree;
  }

  [TAKE](): ExprNode {
    return Object.freeze({ kind: 'subquery', query: this.#tree, as: 'list' });
  }

  where(condition: unknown): QueryBuilder {
    return this.#addCondition('where', 'and', condition);
  }

  orWhere(condition: unknown): QueryBuilder {
    return this.#addCondition('where', 'or', condition);
  }

  search(condition: unknown): QueryBuilder {
    return this.#addCondition('search', 'and', condition);
  }

  orSearch(condition: unknown): QueryBuilder {
    return this.#addCondition('search', 'or', condition);
  }

  having(condition: unknown): QueryBuilder {
    return this.#addCondition('having', 'and', condition);
  }

  join(target: unknown, more?: unknown): QueryBuilder {
    return this.#with((query) => readJoin(query, 'inner', target, more));
  }

  leftJoin(target: unknown, more?: unknown): QueryBuilder {
    return this.#with((query) => readJoin(query, 'left', target, more));
  }

  traverse(relation: string, options: { depth?: Depth } = {}): QueryBuilder {
    checkKeys(options, ['depth', 'edge'], 'traverse');
    const source = { kind: 'traverse', stage: this.#tree, relation, depth: readDepth(options.depth ?? 1) } as const;
    return new QueryBuilder(queryNode(fromNode(source, [relation, ...WALK_LABELS.slice(1)])));
  }

  nearest(field: string, vector: unknown, options: NearestOptions = {}): QueryBuilder {
    checkKeys(options, ['metric', 'approximate', 'nProbe'], 'nearest');
    if (this.#tree.nearest) throw invalidQuery('A query has one nearest(). Use a subquery for a second.');
    const { metric, approximate = false, nProbe } = options;
    const binding = bindingNode('score');
    return this.#with(({ bindings }) => ({
      nearest: Object.freeze({
        binding,
        field: fieldNode(bindings[0]!, [field]),
        vector: operand(vector),
        metric,
        approximate,
        nProbe,
      }),
      bindings: Object.freeze([...bindings, binding]),
    }));
  }

  groupBy(keys: unknown): QueryBuilder {
    const read = (result: unknown): ExprNode[] => [result].flat().map((key) => expression(key, 'groupBy'));
    return this.#with(({ bindings, groupBy }) => {
      const added =
        typeof keys === 'string' ? [fieldNode(bindings[0]!, [keys])] : callWithRows(keys, bindings, 'groupBy', read);
      return { groupBy: Object.freeze([...groupBy, ...added]) };
    });
  }

  distinct(): QueryBuilder {
    return this.#with(() => ({ distinct: true }));
  }

  orderBy(order: unknown, direction?: unknown): QueryBuilder {
    return this.#with((query) => ({
      order: Object.freeze([...query.order, ...readOrder(order, query.bindings, direction)]),
    }));
  }

  limit(count: unknown): QueryBuilder {
    return this.#with(() => ({ limit: readCount(count, 'limit') }));
  }

  offset(count: unknown): QueryBuilder {
    return this.#with(() => ({ offset: readCount(count, 'offset') }));
  }

  first(): QueryBuilder {
    return this.#with((query) => ({ order: orderOrKey(query), limit: valueNode(1) }));
  }

  last(): QueryBuilder {
    const { limit, offset, nearest } = this.#tree;
    if (limit ?? offset ?? nearest) {
      throw invalidQuery(
        'last() turns the order around, so it cannot follow limit, offset or nearest. Use a subquery.',
      );
    }
    return this.#with((query) => ({ order: Object.freeze(orderOrKey(query).map(reverseOrder)), limit: valueNode(1) }));
  }

  useIndex(names: string | string[], { force = false }: { force?: boolean } = {}): QueryBuilder {
    const list = Object.freeze([names].flat());
    if (list.length === 0 || list.some((name) => typeof name !== 'string'))
      throw invalidQuery('useIndex needs index names.');
    return this.#with(() => ({ indexHint: Object.freeze({ names: list, force: force === true }) }));
  }

  select(callback: unknown): QueryBuilder {
    return this.#with(({ bindings }) => ({ select: callWithRows(callback, bindings, 'select', shape) }));
  }

  preload(spec: unknown): QueryBuilder {
    return this.#with((query) => ({ preloads: mergePreloads(query.preloads, readPreloads(spec)) }));
  }

  union(other: unknown): QueryBuilder {
    return this.#combine('union', other);
  }

  unionAll(other: unknown): QueryBuilder {
    return this.#combine('unionAll', other);
  }

  intersect(other: unknown): QueryBuilder {
    return this.#combine('intersect', other);
  }

  except(other: unknown): QueryBuilder {
    return this.#combine('except', other);
  }

  exclude(...clauses: string[]): QueryBuilder {
    checkKeys(Object.fromEntries(clauses.map((clause) => [clause, true])), Object.keys(WITHOUT), 'exclude');
    return this.#with(() => Object.assign({}, ...clauses.map((clause) => WITHOUT[clause])));
  }

  toAql(operation?: unknown): { query: string; bindVars: Record<string, unknown> } {
    if (operation === undefined || operation === 'deleteAll') return toAql(this.#tree, operation);
    if (typeof operation !== 'object' || operation === null || !('updateAll' in operation)) {
      throw invalidQuery("toAql takes nothing, 'deleteAll' or { updateAll: changes }.");
    }
    const { tree, updates } = withUpdates(this.#tree, operation.updateAll);
    return toAql(tree, updates);
  }

  /** Shows that this is a query and not its rows. It leaves out the values, which may be secret. */
  [inspect.custom](): string {
    try {
      return `Query { ${toAql(this.#tree).query.replaceAll('\n', ' ')} }`;
    } catch {
      // It is wrong, or reads the rows of an outer query. Running it says which.
      return 'Query {}';
    }
  }

  #with(read: (query: QueryNode) => Partial<QueryNode>): QueryBuilder {
    return new QueryBuilder(extend(this.#tree, read));
  }

  #addCondition(clause: 'where' | 'search' | 'having', operator: 'and' | 'or', given: unknown): QueryBuilder {
    return this.#with((query) => {
      const condition = readCondition(given, query.bindings, clause);
      const before = query[clause];
      return { [clause]: before && condition ? junction(operator, [before, condition]) : (before ?? condition) };
    });
  }

  #combine(operator: Combination, other: unknown): QueryBuilder {
    const branches = Object.freeze([this.#tree, requireTree(other, operator)]);
    return new QueryBuilder(queryNode(fromNode({ kind: 'combination', operator, branches }, [operator])));
  }
}

function orderOrKey({ order, nearest, groupBy, distinct, select, from, bindings }: QueryNode): readonly OrderNode[] {
  if (order.length > 0 || nearest) return order;
  // Groups and distinct rows have no id, and a collection without a class has it under its stored name.
  const merged = distinct && select ? leavesOf(select) : groupBy;
  const keys = merged.length > 0 ? merged : [fieldNode(bindings[0]!, [from.source.kind === 'name' ? '_key' : 'id'])];
  return Object.freeze(keys.map((key) => orderNode(key, 'asc')));
}

/** Reads the changes of an `updateAll` over a query's bindings. */
export function withUpdates(
  query: QueryNode,
  given: unknown,
): { tree: QueryNode; updates: ReturnType<typeof readUpdates> } {
  let updates: ReturnType<typeof readUpdates> = [];
  const tree = extend(query, ({ bindings }) => {
    updates = readUpdates(given, bindings);
    return {};
  });
  return { tree, updates };
}
