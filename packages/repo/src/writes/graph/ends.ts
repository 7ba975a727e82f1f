// What the relations at each end of an edge ask of it, whichever of them it is written through.
import type { EdgeEnd } from 'arango-ecto/query';
import type { EdgeRelation } from 'arango-ecto/schema';
import type { Link, Vertex } from './plan';

/** One end of a link. */
export interface End {
  readonly attribute: EdgeEnd;
  readonly vertex: Vertex;
  /** The edge attribute that keeps the order of this vertex's list, if it has an ordered one. */
  readonly position: EdgeRelation['position'];
  /** The relation that allows this vertex only one such edge. */
  readonly sole: EdgeRelation | undefined;
}

export const ownerEnd = ({ direction }: EdgeRelation): EdgeEnd => (direction === 'outbound' ? '_from' : '_to');
export const opposite = (end: EdgeEnd): EdgeEnd => (end === '_from' ? '_to' : '_from');

function describeEnd(collection: string, attribute: EdgeEnd, vertex: Vertex, other: Vertex): End {
  const relations = [...vertex.schema.relations.values()].filter(
    (it): it is EdgeRelation =>
      it.kind === 'edge' &&
      it.edgeCollection === collection &&
      ownerEnd(it) === attribute &&
      it.targets.some((target) => target.collection === other.collection),
  );
  // Beside a list over the same edges, or with `where`, a to-one relation only picks one edge among several.
  const sole = relations.some(({ many }) => many)
    ? undefined
    : relations.find(({ conditions }) => conditions.length === 0);
  return { attribute, vertex, position: relations.find((it) => it.position)?.position, sole };
}

/** The owner's end, then the target's. */
export function endsOf({ list: { relation, owner }, target }: Link): [near: End, far: End] {
  const near = ownerEnd(relation);
  return [
    describeEnd(relation.edgeCollection, near, owner, target),
    describeEnd(relation.edgeCollection, opposite(near), target, owner),
  ];
}
