import { getAttribute, type Value } from '../values';
import type { Document } from './document';

/** As on a server, each named graph is a document of this collection. */
export const GRAPHS_COLLECTION = '_graphs';

export type EdgeDefinition = {
  collection: string;
  from: string[];
  to: string[];
};

export interface Graph {
  readonly name: string;
  readonly revision: string;
  readonly edgeDefinitions: readonly EdgeDefinition[];
  readonly orphanCollections: readonly string[];
  /** The collections that edge definitions name and the orphans, sorted. */
  readonly vertexCollections: readonly string[];
}

function listAt(source: Value, name: string): Value[] {
  const list = getAttribute(source, name);
  return Array.isArray(list) ? list : [];
}

function namesAt(source: Value, name: string): string[] {
  return listAt(source, name).filter((item) => typeof item === 'string');
}

/** Reads leniently, since a client can write to the collection directly. */
export function toGraph(stored: Document): Graph {
  const edgeDefinitions = listAt(stored, 'edgeDefinitions').flatMap((definition) => {
    const collection = getAttribute(definition, 'collection');
    if (typeof collection !== 'string') return [];
    return [{ collection, from: namesAt(definition, 'from'), to: namesAt(definition, 'to') }];
  });
  const orphanCollections = namesAt(stored, 'orphanCollections');
  const vertexCollections = [...new Set([...connectedCollections(edgeDefinitions), ...orphanCollections])].sort();
  return { name: stored._key, revision: stored._rev, edgeDefinitions, orphanCollections, vertexCollections };
}

/** The vertex collections at either end of these definitions. */
export function connectedCollections(definitions: readonly EdgeDefinition[]): string[] {
  return [...new Set(definitions.flatMap(({ from, to }) => [...from, ...to]))];
}
