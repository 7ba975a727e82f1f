import { type EdgeEnd, edgesOf, lastPositions } from 'arango-ecto/query';
import { addTo } from '../group-by';
import type { StoredDocument, Writer } from '../writer';
import { endsOf, ownerEnd } from './ends';
import type { EdgeList } from './plan';

export type StoredEdge = StoredDocument & Record<EdgeEnd, string>;

/** One query, for every vertex that needs the same of the same collection. */
interface Lookup {
  readonly collection: string;
  readonly end: EdgeEnd;
  /** Every edge of the vertices, those to `others`, or the greatest value of a position attribute. */
  readonly want: 'all' | 'between' | 'position' | 'inversePosition';
  readonly ids: Set<string>;
  readonly others: Set<string>;
}

// No name of a collection and no key holds a control character.
export const joined = (...parts: unknown[]): string => parts.join('\n');

/** The edges that a write must know of, read with a few queries however many lists it has. */
export class StoredEdges {
  readonly #lookups = new Map<string, Lookup>();
  readonly #seen = new Set<string>();
  readonly #byEnd = new Map<string, StoredEdge[]>();
  readonly #byPair = new Map<string, StoredEdge[]>();
  readonly #lastPositions = new Map<string, number>();

  async read(writer: Writer, lists: readonly EdgeList[]): Promise<void> {
    for (const list of lists) this.#askFor(list);
    for (const { collection, end, want, ids, others } of this.#lookups.values()) {
      if (want === 'all' || want === 'between') {
        const statement = edgesOf(collection, end, [...ids], want === 'all' ? undefined : [...others]);
        for (const edge of await writer.rows<StoredEdge>(statement)) this.#remember(collection, edge);
      } else {
        const rows = await writer.rows<[string, number]>(lastPositions(collection, end, [...ids], want));
        for (const [id, position] of rows) this.#lastPositions.set(joined(collection, end, id), position);
      }
    }
  }

  /** Complete for the owner of an ordered list and for an end that allows one edge. */
  at(collection: string, end: EdgeEnd, id: string | undefined): readonly StoredEdge[] {
    return this.#byEnd.get(joined(collection, end, id)) ?? [];
  }

  between({ relation, owner }: EdgeList, other: string | undefined): readonly StoredEdge[] {
    const [from, to] = relation.direction === 'outbound' ? [owner.id, other] : [other, owner.id];
    return this.#byPair.get(joined(relation.edgeCollection, from, to)) ?? [];
  }

  /** -1 for a vertex without any. */
  lastPosition(collection: string, end: EdgeEnd, id: string | undefined): number {
    return this.#lastPositions.get(joined(collection, end, id)) ?? -1;
  }

  #askFor({ relation, owner, links, removed, appends }: EdgeList): void {
    const collection = relation.edgeCollection;
    const near = ownerEnd(relation);
    const isRenumbered = relation.position !== undefined && !appends;
    if (isRenumbered) this.#ask(collection, near, 'all', owner.id);
    else for (const id of removed) this.#ask(collection, near, 'between', owner.id, id);
    for (const link of links) {
      const { action, edge } = link.entry;
      const mayExist = action === 'link' || (action === 'keep' && edge !== undefined);
      if (mayExist && !isRenumbered) this.#ask(collection, near, 'between', owner.id, link.target.id);
      if (action === 'keep') continue;
      for (const { attribute, vertex, position, sole } of endsOf(link)) {
        if (sole) this.#ask(collection, attribute, 'all', vertex.id);
        if (position && !(isRenumbered && attribute === near)) this.#ask(collection, attribute, position, vertex.id);
      }
    }
  }

  #ask(collection: string, end: EdgeEnd, want: Lookup['want'], id: string | undefined, other?: string): void {
    // A new document has no edges yet.
    if (id === undefined) return;
    const key = joined(collection, end, want);
    const lookup = this.#lookups.get(key) ?? { collection, end, want, ids: new Set(), others: new Set() };
    this.#lookups.set(key, lookup);
    lookup.ids.add(id);
    if (other !== undefined) lookup.others.add(other);
  }

  #remember(collection: string, edge: StoredEdge): void {
    if (this.#seen.has(edge._id)) return;
    this.#seen.add(edge._id);
    addTo(this.#byEnd, joined(collection, '_from', edge._from), edge);
    addTo(this.#byEnd, joined(collection, '_to', edge._to), edge);
    addTo(this.#byPair, joined(collection, edge._from, edge._to), edge);
  }
}
