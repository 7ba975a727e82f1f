import { isPlainObject } from 'arango-ecto/schema';
import { checkKeys, invalidQuery } from '../errors';
import type { BindingNode, JoinNode, QueryNode } from '../tree/nodes';
import { callWithRows, readCondition } from './clauses';
import { fromNode, isClass, readSource } from './sources';

type Changes = Pick<QueryNode, 'joins' | 'bindings' | 'dropsCondition'>;

function append(query: QueryNode, join: Omit<JoinNode, 'on'>, on: unknown, shown: readonly BindingNode[]): Changes {
  if (on !== undefined && typeof on !== 'function') throw invalidQuery('The condition of a join is a callback.');
  const condition = on && readCondition(on, [...query.bindings, ...join.bindings], 'join');
  const { type, source, bindings } = join;
  return {
    joins: Object.freeze([...query.joins, Object.freeze({ type, source, bindings, on: condition })]),
    bindings: Object.freeze([...query.bindings, ...shown]),
    dropsCondition: query.dropsCondition,
  };
}

function joinRelation(query: QueryNode, type: JoinNode['type'], relation: string, options: unknown = {}): Changes {
  if (!isPlainObject(options)) throw invalidQuery('A join over a relation takes options: { from, edge, on }.');
  checkKeys(options, ['from', 'edge', 'on'], 'A join over a relation');
  const owner = query.bindings[(options.from ?? 0) as number];
  if (owner?.kind !== 'binding') {
    throw invalidQuery(`The join over ${relation} starts at a binding that the query lacks. The first one is 0.`);
  }
  const join = fromNode({ kind: 'relation', owner, relation }, [relation, `the edge of ${relation}`]);
  return append(query, { ...join, type }, options.on, join.bindings.slice(0, options.edge ? 2 : 1));
}

/** The clauses that change when a join is added. */
export function readJoin(query: QueryNode, type: JoinNode['type'], target: unknown, more: unknown): Changes {
  if (typeof target === 'string') return joinRelation(query, type, target, more);
  if (isClass(target) && more === undefined) {
    throw invalidQuery(`The join with ${target.name} needs a condition, as in (a, b) => b.ownerId.eq(a.id).`);
  }
  const read = (source: unknown): ReturnType<typeof readSource> => readSource(source, 'join');
  const join =
    typeof target === 'function' && !isClass(target)
      ? callWithRows(target, query.bindings, 'join', read)
      : read(target);
  const changes = append(query, { ...join, type }, more, join.bindings);
  return join.dropsCondition ? { ...changes, dropsCondition: true } : changes;
}
