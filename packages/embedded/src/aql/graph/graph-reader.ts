import { ArangoError, ErrorNum } from '../../errors';
import type { Collection } from '../../storage';
import { getAttribute, isObject, type Value } from '../../values';
import { edgeCollectionsOf, type GraphLoop } from '../check/bind-graph';
import { optionsOf } from '../check/options';
import type { QueryContext } from '../execute/context';
import type { Direction } from '../syntax/ast';
import { readRestriction } from './options';
import type { Hop, Path } from './path';

type End = '_from' | '_to';

const NEAR_ENDS: Record<Direction, readonly End[]> = { OUTBOUND: ['_from'], INBOUND: ['_to'], ANY: ['_from', '_to'] };
const OTHER_END = { _from: '_to', _to: '_from' } as const;

function collectionOf(id: string): string {
  return id.slice(0, id.indexOf('/'));
}

/** The graph of one traversal or path search, in the query's snapshot. */
export class GraphReader {
  readonly #context: QueryContext;
  readonly #sides: readonly { readonly collection: Collection; readonly near: End }[];
  readonly #allowedVertices: ReadonlySet<string> | undefined;
  /** The collections that the query names, if it may reach no others. */
  readonly #declared: ReadonlySet<string> | undefined;

  constructor(statement: GraphLoop, declared: ReadonlySet<Collection>, context: QueryContext) {
    const options = statement.kind === 'traversal' ? optionsOf(statement) : {};
    const allowedEdges = readRestriction(options, 'edgeCollections');
    const directions = new Map(edgeCollectionsOf(statement, context).map(({ name, direction }) => [name, direction]));
    this.#context = context;
    this.#sides = [...directions]
      .filter(([name]) => allowedEdges?.has(name) ?? true)
      .flatMap(([name, direction]) =>
        NEAR_ENDS[direction].map((near) => ({ collection: context.database.collection(name), near })),
      );
    this.#allowedVertices = readRestriction(options, 'vertexCollections');
    this.#declared = context.options.requireWith ? new Set([...declared].map(({ name }) => name)) : undefined;
  }

  /** The id that a start or target stands for. Anything else gives a warning and undefined. */
  idOf(vertex: Value): string | undefined {
    const id = isObject(vertex) ? getAttribute(vertex, '_id') : vertex;
    if (typeof id === 'string' && id.includes('/')) return this.#reach(id);
    const message = 'Invalid input for traversal: Only id strings or objects with _id are allowed';
    this.#context.warn(ErrorNum.BAD_PARAMETER, message);
    return undefined;
  }

  /** The edges that lead on from a vertex or, `backwards`, to it. */
  *hops(from: string, backwards = false): Generator<Hop> {
    for (const side of this.#sides) {
      const near = backwards ? OTHER_END[side.near] : side.near;
      for (const edge of this.#context.read(side.collection).edges(near, from)) {
        this.#context.stats.scannedIndex++;
        const id = edge[OTHER_END[near]] as string;
        if (this.#allowedVertices?.has(collectionOf(id)) ?? true) yield { edge, id: this.#reach(id) };
      }
    }
  }

  exists(id: string): boolean {
    return this.#find(id) !== undefined;
  }

  /** The vertex at the end of the path. A missing one is null, with a warning. */
  vertexOf(path: Path): Value {
    if (path.vertex !== undefined) return path.vertex;
    path.vertex = this.#find(path.id) ?? null;
    if (path.vertex === null) this.#context.warn(ErrorNum.DOCUMENT_NOT_FOUND, `vertex '${path.id}' not found`);
    else this.#context.stats.scannedIndex++;
    return path.vertex;
  }

  #find(id: string): Value | undefined {
    const name = collectionOf(id);
    return this.#context.read(this.#context.database.collection(name)).get(id.slice(name.length + 1));
  }

  #reach(id: string): string {
    if (!this.#declared || this.#declared.has(collectionOf(id))) return id;
    const name = collectionOf(id);
    const message = `collection not known to traversal: '${name}'. please add 'WITH ${name}' as the first line in your AQL`;
    throw new ArangoError(ErrorNum.QUERY_COLLECTION_LOCK_FAILED, message);
  }
}
