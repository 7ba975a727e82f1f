// The trees behind the repo's shorthands.
import { type Class, isPlainObject, schemaOf } from 'arango-ecto/schema';
import { sourceTree } from '../build/from';
import { fromNode } from '../build/sources';
import { invalidQuery, requireValue } from '../errors';
import { fieldTyping, storedField } from '../plan/fields';
import { toStored } from '../plan/values';
import type { Batch } from '../plan-batches';
import { amend, fieldNode, junction, NONE, operationNode, queryNode, valueNode } from '../tree/create';
import type { AggregateOperator, QueryNode } from '../tree/nodes';

/** What `repo.aggregate` can compute. */
export type Aggregation = Exclude<AggregateOperator, 'collect'>;

const AGGREGATIONS: Aggregation[] = ['count', 'countDistinct', 'sum', 'avg', 'min', 'max', 'stddev', 'variance'];

/** One row, with an aggregate over a field of the query's result rows. */
export function aggregateTree(tree: QueryNode, aggregation: Aggregation, field: string): QueryNode {
  if (!AGGREGATIONS.includes(aggregation)) throw invalidQuery(`aggregate computes one of ${AGGREGATIONS.join(', ')}.`);
  const plain = amend(tree, { preloads: NONE });
  // An order by distance leaves out the rows without a place.
  const narrows =
    tree.distinct || tree.order.some(({ by }) => by.kind === 'operation' && by.operator === 'geoDistance');
  const isShaped =
    tree.limit ?? tree.offset ?? tree.select ?? tree.nearest ?? tree.groupBy[0] ?? tree.having ?? narrows;
  const rows = isShaped ? queryNode(fromNode({ kind: 'query', query: plain }, ['row'])) : amend(plain, { order: NONE });
  return amend(rows, { select: operationNode(aggregation, [fieldNode(rows.bindings[0]!, [field])]) });
}

/** The documents of a class that one batch asks for. */
export function lookupTree(target: Class, { field, values, filters }: Omit<Batch<unknown>, 'group'>): QueryNode {
  const tree = sourceTree(target, 'A lookup');
  const test = (operator: 'eq' | 'in', name: string, value: unknown): ReturnType<typeof operationNode> =>
    operationNode(operator, [fieldNode(tree.bindings[0]!, [name]), valueNode(value)]);
  const tests = Object.entries(filters).map(([name, value]) => test('eq', name, value));
  if (field !== null) tests.unshift(test('in', field, values));
  return tests.length > 0 ? amend(tree, { where: junction('and', tests) }) : tree;
}

/** Each field's value as it is stored. Throws on what a filter would refuse. */
export function storedEqualities(target: Class, fields: unknown): { name: string; stored: unknown }[] {
  if (!isPlainObject(fields)) throw invalidQuery('A lookup needs an object of fields and values.');
  const schema = schemaOf(target);
  return Object.entries(fields).map(([name, value]) => {
    const field = storedField(schema, name);
    return {
      name,
      stored: toStored(fieldTyping(schema, field), requireValue(value, `${schema.name}.${name}`), true),
    };
  });
}
