import { createHash } from 'node:crypto';
import { readUniqueViolation } from 'arango-ecto/driver/internal';
import { KEY_REFUSALS } from '../constraints';
import { removeAll } from '../deletes/deletion';
import { groupBy } from '../group-by';
import type { Writer } from '../writer';
import { insertItems, updateItems } from './batches';
import type { EdgeChanges, NewEdge } from './edge-changes';
import { joined } from './stored-edges';

/**
 * Two writers that add the same edge, or fill the same to-one relation, cannot see each other. Giving both the same
 * key makes them conflict, and the one that runs again finds the other's edge. That takes no lock on the collection.
 */
function guardKeys({ ends, values, schema }: NewEdge): string[] {
  const { keyOptions, shardKeys } = schema?.declaration?.options ?? {};
  if (values._key !== undefined || keyOptions || shardKeys) return [];
  const claims = ends.flatMap(({ sole, attribute, vertex }) =>
    sole && !vertex.isNew ? joined(attribute, vertex.id, ...sole.targets.map(({ collection }) => collection)) : [],
  );
  if (claims.length === 0 && !ends.some(({ vertex }) => vertex.isNew)) claims.push(joined(values._from, values._to));
  // Writers from either end take the keys in one order, so that neither holds one while it waits for the other.
  return claims.sort().map((claim) => createHash('sha256').update(claim).digest('hex').slice(0, 24));
}

/**
 * An edge between two to-one relations has a claim at each end, but only one key. Inserting and removing a copy under
 * the other key makes the transaction hold that one too.
 */
async function holdKeys(writer: Writer, claims: readonly { edge: NewEdge; _key: string }[]): Promise<void> {
  for (const [collection, group] of groupBy(claims, ({ edge }) => edge.collection)) {
    const copies = group.map(({ edge, _key }) => ({ ...edge.values, _key }));
    const { results, errors } = await writer.insert(collection, copies, false);
    // Any other refusal meets the edge itself next.
    const conflict = errors.find(({ error }) => error.code === 'write_conflict');
    if (conflict) throw conflict.error;
    await removeAll(
      writer,
      results.flatMap((result) => result?._id ?? []),
    );
  }
}

async function insertEdges(writer: Writer, edges: readonly NewEdge[]): Promise<void> {
  const guarded = new Set<NewEdge>();
  const secondClaims: { edge: NewEdge; _key: string }[] = [];
  for (const edge of edges) {
    for (const { attribute, vertex } of edge.ends) edge.values[attribute] = vertex.id;
    const [key, secondKey] = guardKeys(edge);
    if (key === undefined) continue;
    edge.values._key = key;
    guarded.add(edge);
    if (secondKey !== undefined) secondClaims.push({ edge, _key: secondKey });
  }
  await holdKeys(writer, secondClaims);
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
