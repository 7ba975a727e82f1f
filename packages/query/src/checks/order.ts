import { schemaOf } from 'arango-ecto/schema';
import type { QueryNode } from '../tree/nodes';
import { isAggregate, nodesOf, sameNode } from '../tree/walk';
import type { Check, CheckContext } from './check';
import { type CheckOptions, defineCheck, isField, start } from './inspect';

/** Pages make their own order total, and a count has none. */
const orderMatters = ({ onlyCounted, isRoot, operation }: CheckContext): boolean =>
  !onlyCounted && !(isRoot && operation === 'page');

/** Refuses a limit, an offset or a stream without an order, since which rows come is then up to the server. */
export function requiredOrder(options: CheckOptions = {}): Check {
  return defineCheck('requiredOrder', options, (query, context) => {
    const streams = context.isRoot && context.operation === 'stream';
    const isOrdered = query.order.length > 0 || query.nearest !== undefined;
    if (isOrdered || !orderMatters(context) || !(query.limit ?? query.offset ?? streams)) return undefined;
    const what = query.limit ? 'a limit' : query.offset ? 'an offset' : 'a stream';
    return {
      problem: `The query has ${what} but no order, so its rows may differ from run to run.`,
      better: `${start(query)}.orderBy('id')`,
    };
  });
}

function isTotal({ order, groupBy, distinct, select, bindings }: QueryNode, { classesOf }: CheckContext): boolean {
  const keys = order.map(({ by }) => by);
  const has = (name: string): boolean => keys.some((key) => isField(key, bindings[0]!, name));
  if (has('id') || has('_id')) return true;
  const shown = distinct && select ? nodesOf(select).filter((node) => node.kind === 'field') : groupBy;
  if (shown.length > 0) return shown.every((node) => keys.some((key) => sameNode(key, node)));
  const classes = classesOf(bindings[0]!);
  if (classes.length === 0 || nodesOf(select).some(isAggregate)) return true;
  return (
    classes.length === 1 && schemaOf(classes[0]!).indexes.some((it) => it.unique && !it.sparse && it.fields.every(has))
  );
}

/** Refuses an order with ties: it needs `id`, the fields of a unique index, or every group key. */
export function deterministicOrder(options: CheckOptions = {}): Check {
  return defineCheck('deterministicOrder', options, (query, context) => {
    if (query.order.length === 0 || !orderMatters(context) || isTotal(query, context)) return undefined;
    return {
      problem: 'The order has no unique key, so rows that tie may swap places from run to run.',
      better: `${start(query)}.orderBy(…).orderBy(${query.groupBy.length > 0 ? 'groupKey' : "'id'"})`,
    };
  });
}

/** Refuses an offset without a limit, which reads all the rest. */
export function offsetWithoutLimit(options: CheckOptions = {}): Check {
  return defineCheck('offsetWithoutLimit', options, (query) => {
    if (!query.offset || query.limit) return undefined;
    return {
      problem: 'The query has an offset but no limit, so it reads all remaining rows.',
      better: `${start(query)}.offset(skip).limit(size)`,
    };
  });
}
