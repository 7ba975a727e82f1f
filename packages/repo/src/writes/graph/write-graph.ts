import type { ChangesetIssue } from 'arango-ecto/changeset';
import { existingIds } from 'arango-ecto/query';
import { type Catalog, collectionOfId, readOwn } from 'arango-ecto/schema';
import type { Budget } from '../../session/budget';
import type { Session } from '../../session/session';
import { Refusal, staleError } from '../constraints';
import { restrictionIssue } from '../deletes/delete';
import { Deletion, removeAll, Restriction } from '../deletes/deletion';
import { type Place, placeOf, reachOfDelete } from '../deletes/dependents';
import { groupBy } from '../group-by';
import { keyOfId } from '../locks';
import { type Footprint, runWrite } from '../run-write';
import type { Writer } from '../writer';
import { goneIssue } from './batches';
import { EdgeChanges } from './edge-changes';
import { writeEdges } from './edges';
import { type GraphPlan, needsUpdate } from './plan';
import { doubleClaims, findRivals, settleRivals } from './rivals';
import { StoredEdges } from './stored-edges';
import { writeVertices } from './vertices';

const edgePlace = (catalog: Catalog, collection: string): Place => ({
  collection,
  schema: catalog.edges.get(collection)?.schema,
});

function refuse(issues: readonly ChangesetIssue[]): void {
  if (issues.length > 0) throw new Refusal(issues);
}

function footprintOf(plan: GraphPlan, catalog: Catalog): Footprint {
  const written = plan.vertices.filter((vertex) => vertex.isNew || needsUpdate(vertex));
  const lists = plan.lists.filter(({ links, removed }) => links.length + removed.length > 0);
  const edgeCollections = new Set(lists.map(({ relation }) => relation.edgeCollection));
  const emptied = [
    ...[...edgeCollections].map((collection) => edgePlace(catalog, collection)),
    ...[...new Set(plan.orphans.map(({ schema }) => schema))].map(placeOf),
  ];
  const reach = reachOfDelete(catalog, emptied);
  return {
    classes: [...new Set([...plan.vertices.map(({ schema }) => schema.class), ...reach.classes])],
    write: [...new Set([...written, ...emptied].map(({ collection }) => collection))],
    writeIfPresent: reach.collections,
    needsTransaction:
      emptied.length + plan.leavers.size > 0 ||
      written.length > 1 ||
      written.some(({ references }) => references.size > 0),
  };
}

async function findGone(writer: Writer, ids: readonly string[]): Promise<Set<string>> {
  const gone = new Set(ids);
  for (const [collection, group] of groupBy(gone, collectionOfId)) {
    for (const id of await writer.rows<string>(existingIds(collection, group.map(keyOfId)))) gone.delete(id);
  }
  return gone;
}

/** A document that has got another owner since it was loaded is no longer this one's to delete or to set free. */
async function spareMoved(writer: Writer, plan: GraphPlan): Promise<void> {
  for (const [collection, leavers] of groupBy(plan.leavers, ({ id }) => collectionOfId(id))) {
    const stored = await writer.read(
      collection,
      leavers.map(({ id }) => keyOfId(id)),
    );
    for (const [at, leaver] of leavers.entries()) {
      const ownerKey = readOwn(stored[at] ?? {}, leaver.relation.foreignKey.source);
      if (ownerKey !== keyOfId(leaver.owner.id!)) plan.spare(leaver);
    }
  }
}

/** Reads all that decides whether the write may go ahead, so that most refusals come before any change. */
async function decide(writer: Writer, plan: GraphPlan, catalog: Catalog): Promise<EdgeChanges> {
  await spareMoved(writer, plan);
  const stored = new StoredEdges();
  await stored.read(writer, plan.lists);
  const changes = new EdgeChanges(plan, stored, catalog);
  const rivals = findRivals(changes, stored);
  // The server takes an edge to any well-formed id. A document that is updated tells by itself if it is gone.
  const unproven = plan.vertices.filter((vertex) => !vertex.isNew && vertex.ifGone && !needsUpdate(vertex));
  const gone = await findGone(writer, [...unproven.map(({ id }) => id!), ...rivals.map(({ holder }) => holder)]);
  const missing = unproven.flatMap(({ id, ifGone }) => {
    if (!gone.has(id!)) return [];
    if (ifGone === 'stale') throw staleError('update', id!, true);
    return goneIssue(ifGone!);
  });
  refuse([...missing, ...doubleClaims(changes), ...settleRivals(rivals, gone, changes)]);
  return changes;
}

/** Removes the edges and orphans that leave, with whatever depends on them. */
async function removeLeavers(writer: Writer, plan: GraphPlan, edgeIds: string[], catalog: Catalog): Promise<void> {
  const starts = [
    ...[...groupBy(edgeIds, collectionOfId)].map(([name, ids]) => ({ place: edgePlace(catalog, name), ids })),
    ...[...groupBy(plan.orphans, ({ schema }) => schema)].map(([schema, orphans]) => ({
      place: placeOf(schema),
      ids: orphans.map(({ id }) => id),
    })),
  ];
  const deletion = new Deletion(writer, catalog);
  await deletion.plan(starts).catch((error: unknown) => {
    throw error instanceof Restriction ? new Refusal([restrictionIssue(error)]) : error;
  });
  await removeAll(
    writer,
    starts.flatMap(({ ids }) => ids),
  );
  await deletion.apply();
}

async function carryOut(writer: Writer, plan: GraphPlan, catalog: Catalog): Promise<void> {
  if (plan.vertices.length === 1 && plan.lists.length + plan.leavers.size === 0) return writeVertices(writer, plan);
  const changes = await decide(writer, plan, catalog);
  await removeLeavers(writer, plan, [...changes.removals], catalog);
  await writeVertices(writer, plan);
  await writeEdges(writer, changes, plan.now);
}

/**
 * Writes a plan whole or not at all, and gives it back with what was written. A write fills its plan in, so each
 * further attempt gets a new one. Throws a `Refusal` for what belongs in the changeset.
 */
export function writeGraph(session: Session, budget: Budget, makePlan: () => GraphPlan): Promise<GraphPlan> {
  let unused: GraphPlan | undefined = makePlan();
  refuse(unused.issues);
  const catalog = session.catalog([...new Set(unused.vertices.map(({ schema }) => schema.class))]);
  return runWrite(session, footprintOf(unused, catalog), budget, async (writer) => {
    const plan = unused ?? makePlan();
    unused = undefined;
    await carryOut(writer, plan, catalog);
    return plan;
  });
}
