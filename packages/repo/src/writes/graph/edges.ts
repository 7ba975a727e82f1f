import { createHash } from 'node:crypto';
import { readUniqueViolation } from 'arango-ecto/driver/internal';
import { KEY_REFUSALS } from '../constraints';
import type { Writer } from '../writer';
import { insertItems, updateItems } from './batches';
import type { EdgeChanges, NewEdge } from './edge-changes';
import { joined } from './stored-edges';

/**
 * Two writers that add the same edge, or fill the same to-one relation, cannot see each other. Giving both the same
 * key makes them conflict, and the one that runs again finds the other's edge. That takes no lock on the collection.
 */
function guardKey({ ends, values, schema }: NewEdge): string | undefined {
  const { keyOptions, shardKeys } = schema?.declaration?.options ?? {};
  if (values._key !== undefined || keyOptions || shardKeys) return undefined;
  const sole = ends.find(({ sole, vertex }) => sole && !vertex.isNew);
  if (!sole && ends.some(({ vertex }) => vertex.isNew)) return undefined;
  const claim = sole
    ? joined(sole.attribute, sole.vertex.id, ...sole.sole!.targets.map(({ collection }) => collection))
    : joined(values._from, values._to);
  return createHash('sha256').update(claim).digest('hex').slice(0, 24);
}

async function insertEdges(writer: Writer, edges: readonly NewEdge[]): Promise<void> {
  const guarded = new Set<NewEdge>();
  for (const edge of edges) {
    for (const { attribute, vertex } of edge.ends) edge.values[attribute] = vertex.id;
    const key = guardKey(edge);
    if (key === undefined) continue;
    edge.values._key = key;
    guarded.add(edge);
  }
  // The collection may choose its own keys after all, or an edge that was moved by hand may still have this one.
  const unguarded: NewEdge[] = [];
  await insertItems(writer, edges, (edge, error) => {
    const isTaken = error.code === 'unique_violation' && readUniqueViolation(error)?.index === 'primary';
    if (!guarded.has(edge) || !(isTaken || KEY_REFUSALS.includes(error.errorNum))) return false;
    delete edge.values._key;
    unguarded.push(edge);
    return true;
  });
  await insertItems(writer, unguarded);
}

/** Writes the edges, once every document at their ends has its `_id`. */
export async function writeEdges(writer: Writer, changes: EdgeChanges, now: Date): Promise<void> {
  const { updates, inserts } = changes;
  await updateItems(
    writer,
    updates.filter(({ isEdited }) => isEdited),
    now,
  );
  await updateItems(
    writer,
    updates.filter(({ isEdited }) => !isEdited),
    undefined,
  );
  await insertEdges(writer, inserts);
}
