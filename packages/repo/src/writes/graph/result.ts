import { type ChangesetState, EDGE_KEY, type RelationChange, type RelationEntry } from 'arango-ecto/changeset';
import { type Doc, readOwn } from 'arango-ecto/schema';
import { writtenInstance } from '../values';
import type { Attributes } from '../writer';
import type { GraphPlan, Vertex } from './plan';

function entryInstance(plan: GraphPlan, entry: RelationEntry): Attributes {
  const instance = resultOf(plan, entry.state);
  // The edge that a linked instance was once preloaded with belongs to another owner.
  const preloaded = entry.action === 'keep' ? readOwn(entry.state.data, EDGE_KEY) : undefined;
  const edge = entry.edge ? writtenInstance(entry.edge, plan.linkOf(entry)?.edge?.written) : preloaded;
  if (edge === undefined) delete instance[EDGE_KEY];
  else instance[EDGE_KEY] = edge;
  return instance;
}

function relationValue(plan: GraphPlan, { relation, entries }: RelationChange): unknown {
  const seen = new Set<Vertex>();
  // A new instance that is listed twice became one document with one edge.
  const distinct = entries.filter(({ action, state }) => {
    const vertex = plan.vertexOf(state);
    return action !== 'insert' || (!seen.has(vertex) && seen.add(vertex));
  });
  const instances = distinct.map((entry) => entryInstance(plan, entry));
  return relation.many ? instances : (instances[0] ?? null);
}

/** The new instance for a changeset of a plan that has been written, with the relations that it changed. */
export function resultOf(plan: GraphPlan, state: ChangesetState): Attributes {
  const { written, isNew } = plan.vertexOf(state);
  const instance = writtenInstance(state, written, isNew);
  for (const [name, change] of state.relations) {
    const { relation } = change;
    const value = relationValue(plan, change);
    // A change of the key itself outranks the entry, which then is not the related document.
    const isOutdated =
      relation.kind === 'belongsTo' && ((value as Doc | null)?.id ?? null) !== instance[relation.foreignKey.name];
    instance[name] = isOutdated ? undefined : value;
  }
  return instance;
}
