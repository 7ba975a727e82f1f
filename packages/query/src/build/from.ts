import type { Class, Doc } from 'arango-ecto/schema';
import { amend, queryNode } from '../tree/create';
import type { QueryNode } from '../tree/nodes';
import type { RowSource } from '../types/clauses';
import type { AnyQuery, Query } from '../types/query';
import { readPreloads } from './preloads';
import { extend, QueryBuilder } from './query-builder';
import { fromNode, readSource, requireTree, rowSource, treeOf } from './sources';

function startTree(given: unknown, place: string): QueryNode {
  const { source, bindings, dropsCondition } = readSource(given, place);
  const tree = queryNode({ source, bindings });
  return dropsCondition ? amend(tree, { dropsCondition }) : tree;
}

/**
 * Starts a query over a schema, a view, a graph walk, a subquery or a collection without a class.
 *
 * @example
 * from(User).where({ name: 'Ada' });
 * // FOR u_1 IN @@users FILTER u_1.`first_name` == @p0 RETURN u_1
 */
export function from<T extends Doc>(schema: Class<T>): Query<[T], T>;
export function from<V extends object>(view: Class<V>): Query<[V[keyof V]], V[keyof V]>;
export function from<B extends unknown[]>(source: RowSource<B>): Query<B, B[0]>;
export function from<T extends object = Record<string, unknown>>(collection: string): Query<[T], T>;
export function from(source: unknown): unknown {
  return new QueryBuilder(startTree(source, 'from'));
}

/**
 * Makes the rows of a query the source of another, for `from` or a join.
 *
 * @example
 * from(subquery(from(Post).orderBy('views', 'desc').limit(10))).orderBy('title');
 */
export function subquery<R>(query: AnyQuery<R>): RowSource<[R]> {
  return rowSource({ kind: 'query', query: requireTree(query, 'subquery') }, ['subquery']);
}

/** The tree of what a repo's reads take: a query, or a class for all of its documents. */
export function sourceTree(source: unknown, place: string): QueryNode {
  return treeOf(source) ?? startTree(source, place);
}

/** The tree that loads relations of documents which the program already holds. */
export function rowsTree(rows: readonly object[], spec: unknown): QueryNode {
  return extend(queryNode(fromNode({ kind: 'rows', rows }, ['row'])), () => ({ preloads: readPreloads(spec) }));
}

/** The same relations for other documents. */
export function withRows(tree: QueryNode, rows: readonly object[]): QueryNode {
  return amend(tree, { from: { ...tree.from, source: { kind: 'rows', rows } } });
}
