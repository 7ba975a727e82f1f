// Keeps a to-one relation at one edge, whichever end the new edge is written from.
import { type ChangesetIssue, createIssue } from 'arango-ecto/changeset';
import { collectionOfId, type EdgeRelation } from 'arango-ecto/schema';
import { RepoError } from '../../errors';
import type { EdgeChanges, NewEdge } from './edge-changes';
import { opposite } from './ends';
import type { Vertex } from './plan';
import type { StoredEdges } from './stored-edges';

/** A stored edge in the place that a new one needs. */
export interface Rival {
  readonly edgeId: string;
  /** The document that it leads to. */
  readonly holder: string;
  readonly relation: EdgeRelation;
  readonly challenger: NewEdge;
}

function takenIssue({ link }: NewEdge, { owner, name }: EdgeRelation): ChangesetIssue {
  return createIssue(link.keys, 'relation', 'would give %{relation} a second entry', {
    relation: `${owner.name}.${name}`,
  });
}

export function findRivals(changes: EdgeChanges, stored: StoredEdges): Rival[] {
  return changes.inserts.flatMap((challenger) =>
    challenger.ends.flatMap(({ attribute, vertex, sole: relation }) => {
      if (!relation) return [];
      return stored
        .at(challenger.collection, attribute, vertex.id)
        .map((edge) => ({ edgeId: edge._id, holder: edge[opposite(attribute)], relation, challenger }))
        .filter(({ edgeId }) => !changes.removals.has(edgeId))
        .filter(({ holder }) => relation.targets.some(({ collection }) => collection === collectionOfId(holder)));
    }),
  );
}

/** Two new edges of one write that claim the same place. */
export function doubleClaims({ inserts }: EdgeChanges): ChangesetIssue[] {
  const claimed = new Map<EdgeRelation, Set<Vertex>>();
  return inserts.flatMap((edge) =>
    edge.ends.flatMap(({ vertex, sole }) => {
      if (!sole) return [];
      const vertices = claimed.get(sole) ?? new Set();
      if (vertices.has(vertex)) return takenIssue(edge, sole);
      claimed.set(sole, vertices.add(vertex));
      return [];
    }),
  );
}

/** Applies `onReplace`. An edge whose document is gone is simply cleared away. */
export function settleRivals(
  rivals: readonly Rival[],
  gone: ReadonlySet<string>,
  changes: EdgeChanges,
): ChangesetIssue[] {
  const issues: ChangesetIssue[] = [];
  for (const { edgeId, holder, relation, challenger } of rivals) {
    if (relation.onReplace === 'delete' || gone.has(holder)) changes.removals.add(edgeId);
    else if (relation.onReplace === 'markAsInvalid') issues.push(takenIssue(challenger, relation));
    else {
      throw new RepoError(
        'replace_refused',
        `Cannot add the edge: ${relation.owner.name}.${relation.name} holds one document, now ${holder}, and ` +
          "its onReplace is 'raise'. Unlink that first, or set onReplace to 'delete', which removes the old edge.",
      );
    }
  }
  return issues;
}
