import type { EdgeDefinition, GraphDefinition } from 'arango-ecto/driver';
import { sameJson } from 'arango-ecto/schema';
import { asSet, differing, type Properties } from './properties';

const endsOf = ({ from, to }: EdgeDefinition): string[][] => [asSet(from), asSet(to)];

export function sameEnds(a: EdgeDefinition, b: EdgeDefinition): boolean {
  return sameJson(endsOf(a), endsOf(b));
}

/** A collection that edges reach is no orphan, even if it is listed as one. */
export function orphansOf({ edgeDefinitions = [], orphanCollections }: GraphDefinition): string[] {
  const joined = edgeDefinitions.flatMap(endsOf).flat();
  return asSet(orphanCollections).filter((name) => !joined.includes(name));
}

export function compareGraph(wanted: GraphDefinition, stored: GraphDefinition): string[] {
  const canonical = (graph: GraphDefinition): Properties => ({
    edgeDefinitions: Object.fromEntries(
      (graph.edgeDefinitions ?? []).map((edges) => [edges.collection, endsOf(edges)]),
    ),
    orphanCollections: orphansOf(graph),
  });
  return differing(canonical(wanted), canonical(stored));
}
