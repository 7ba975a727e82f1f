import type { QueryPlan } from 'arango-ecto/driver';
import { isPlainObject } from 'arango-ecto/schema';

/** An index that a plan uses. */
export interface UsedIndex {
  name: string;
  type: string;
  /** Stored names. */
  fields: string[];
}

/** How the server would run a query. */
export interface QueryExplanation {
  /** The AQL, the plan step by step, and the indexes: for people to read. */
  text: string;
  indexes: UsedIndex[];
  /** The collections that are read whole. */
  scans: string[];
  estimatedCost: number;
  /** As the server gave it. It may hold the query's values. */
  plan: QueryPlan;
}

/** Each kind of plan node keeps its indexes in a place of its own. */
function indexesIn(part: unknown): UsedIndex[] {
  if (Array.isArray(part)) return part.flatMap(indexesIn);
  if (!isPlainObject(part)) return [];
  if (typeof part.type !== 'string' || !Array.isArray(part.fields)) return Object.values(part).flatMap(indexesIn);
  const fields = part.fields.map((field) => String(isPlainObject(field) ? field.name : field));
  return [{ name: String(part.name ?? part.type), type: part.type, fields }];
}

const describeIndex = ({ name, type, fields }: UsedIndex): string => `${name} (${type} on ${fields.join(', ')})`;
const distinct = (indexes: UsedIndex[]): UsedIndex[] => [
  ...new Map(indexes.map((it) => [describeIndex(it), it])).values(),
];

export function describePlan(query: string, plan: QueryPlan): QueryExplanation {
  const steps = plan.nodes.map((node) => ({
    node,
    indexes: distinct(indexesIn([node.indexes, node.index, node.indexInfos])),
  }));
  const lines = steps.map(({ node, indexes }) => {
    const source = node.collection ?? node.view;
    const how =
      node.type === 'EnumerateCollectionNode'
        ? ', full scan'
        : indexes.map((it) => `, using ${describeIndex(it)}`).join('');
    const what = `${node.type.replace(/Node$/, '')}${typeof source === 'string' ? ` ${source}` : ''}`;
    return `${String(node.estimatedNrItems ?? '').padStart(10)}  ${what}${how}`;
  });
  return {
    text: [query, '', ' est. rows  step', ...lines].join('\n'),
    indexes: distinct(steps.flatMap((step) => step.indexes)),
    scans: plan.nodes.filter((node) => node.type === 'EnumerateCollectionNode').map((node) => String(node.collection)),
    estimatedCost: plan.estimatedCost,
    plan,
  };
}
