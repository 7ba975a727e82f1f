import { keyOfId } from '../locks';
import type { Writer } from '../writer';
import { insertItems, updateItems } from './batches';
import { type GraphPlan, needsUpdate, type Vertex } from './plan';

/** Fills in the foreign keys that are known, and tells whether that is all of them. */
function resolveReferences({ references, values }: Vertex): boolean {
  let isComplete = true;
  for (const [attribute, target] of references) {
    const key = target.id === undefined ? target.values._key : keyOfId(target.id);
    if (key === undefined) isComplete = false;
    else values[attribute] = key;
  }
  return isComplete;
}

/**
 * Writes the documents in waves. The server chooses keys, so one that refers to a new document by key waits for it;
 * the number of waves follows the depth of such references, never the number of entries.
 */
export async function writeVertices(writer: Writer, plan: GraphPlan): Promise<void> {
  let waiting = plan.vertices.filter((vertex) => vertex.isNew || needsUpdate(vertex));
  const unfinished: Vertex[] = [];
  while (waiting.length > 0) {
    let wave = waiting.filter(resolveReferences);
    if (wave.length === 0) {
      // New documents refer to each other in a ring, so they go in without those keys and get them afterwards.
      wave = waiting.filter((vertex) => vertex.isNew);
      for (const vertex of wave) unfinished.push(vertex);
    }
    const inWave = new Set(wave);
    waiting = waiting.filter((vertex) => !inWave.has(vertex));
    // Updates go first, since they may free a unique value that a new document takes.
    await updateItems(writer, wave.filter(needsUpdate), plan.now);
    await insertItems(
      writer,
      wave.filter((vertex) => vertex.isNew),
    );
  }
  for (const vertex of unfinished) {
    vertex.values = {};
    resolveReferences(vertex);
  }
  await updateItems(writer, unfinished, undefined);
}
