// Which edges to insert, update and remove, given the lists of a plan and the edges that are stored.
import { EDGE_KEY, isStored } from 'arango-ecto/changeset';
import type { EdgeEnd } from 'arango-ecto/query';
import { type Catalog, type Doc, dumpDocument, type SchemaInfo } from 'arango-ecto/schema';
import { type Blamed, staleError } from '../constraints';
import { changedValues, newValues } from '../values';
import type { Item } from './batches';
import { type End, endsOf, ownerEnd } from './ends';
import type { EdgeList, GraphPlan, Link, Vertex } from './plan';
import { joined, type StoredEdge, type StoredEdges } from './stored-edges';

export interface EdgeItem extends Item {
  readonly sources: Blamed['sources'][number][];
  /** Whether a changeset changes its own fields, and not just its place in a list. */
  isEdited?: boolean;
}

export interface NewEdge extends EdgeItem {
  readonly link: Link;
  readonly ends: readonly [End, End];
}

const positionOf = (edge: StoredEdge, attribute: string): number | undefined =>
  typeof edge[attribute] === 'number' ? edge[attribute] : undefined;

export class EdgeChanges {
  readonly inserts: NewEdge[] = [];
  /** The `_id`s of edges. */
  readonly removals = new Set<string>();
  readonly #stored: StoredEdges;
  readonly #catalog: Catalog;
  readonly #now: Date;
  readonly #numbers: Map<Vertex, number>;
  /** Stored edges by `_id`, and new ones by their ends: both ends' relations may list the same edge. */
  readonly #items = new Map<string, EdgeItem>();
  /** The greatest position that each vertex has given out so far. */
  readonly #lastPositions = new Map<string, number>();

  constructor(plan: GraphPlan, stored: StoredEdges, catalog: Catalog) {
    this.#stored = stored;
    this.#catalog = catalog;
    this.#now = plan.now;
    this.#numbers = new Map(plan.vertices.map((vertex, number) => [vertex, number]));
    for (const list of plan.lists) {
      for (const id of list.removed) for (const edge of stored.between(list, id)) this.removals.add(edge._id);
    }
    for (const list of plan.lists) {
      const items = list.links.map((link) => this.#match(link));
      if (list.relation.position && !list.appends) this.#renumber(list, items, list.relation.position);
    }
    for (const edge of this.inserts) for (const end of edge.ends) this.#append(edge, end);
  }

  get updates(): EdgeItem[] {
    return [...this.#items.values()].filter(
      ({ id, values }) => id !== undefined && !this.removals.has(id) && Object.keys(values).length > 0,
    );
  }

  /** The edges that stand for a link: none for a kept one that is gone or unread, several if parallel. */
  #match(link: Link): EdgeItem[] {
    const { action, edge: state } = link.entry;
    const exact = state && isStored(state.data) ? (state.data as Doc)._id : undefined;
    const found = this.#stored
      .between(link.list, link.target.id)
      .filter(({ _id }) => !this.removals.has(_id) && (exact === undefined || _id === exact));
    if (found.length === 0 && action !== 'keep') return [(link.edge = this.#newEdge(link))];
    const changed = state ? changedValues(state, this.#now) : {};
    const isEdited = Object.keys(changed).length > 0;
    if (found.length === 0 && isEdited) throw staleError('update', exact ?? `the edge to ${link.target.id}`, true);
    const items = found.map((edge) => this.#storedEdge(link, edge));
    for (const item of isEdited ? items : []) {
      Object.assign(item, { values: { ...item.values, ...changed }, lock: state?.lock, isEdited });
    }
    link.edge = items[0];
    return items;
  }

  #schemaOf({ list: { relation } }: Link): SchemaInfo | undefined {
    // A relation may name by text a collection that has a class, whose defaults and timestamps hold all the same.
    return relation.edgeSchema ?? this.#catalog.edges.get(relation.edgeCollection)?.schema;
  }

  #blank(link: Link): EdgeItem {
    const { edgeCollection: collection } = link.list.relation;
    return { collection, schema: this.#schemaOf(link), id: undefined, values: {}, sources: [], ifGone: 'stale' };
  }

  #addSource(item: EdgeItem, { entry, keys }: Link): void {
    item.sources.push({ state: entry.edge, keys: [...keys, EDGE_KEY] });
  }

  #storedEdge(link: Link, edge: StoredEdge): EdgeItem {
    const item = this.#items.get(edge._id) ?? Object.assign(this.#blank(link), { id: edge._id, written: edge });
    this.#items.set(edge._id, item);
    this.#addSource(item, link);
    return item;
  }

  #newEdge(link: Link): EdgeItem {
    const { relation, owner } = link.list;
    const pair = relation.direction === 'outbound' ? [owner, link.target] : [link.target, owner];
    const key = joined(relation.edgeCollection, ...pair.map((vertex) => this.#numbers.get(vertex)));
    const state = link.entry.edge;
    let item = this.#items.get(key);
    if (!item) {
      // V8 gives a spread that is followed by more properties a new hidden class each time.
      const edge: NewEdge = Object.assign(this.#blank(link), { link, ends: endsOf(link) });
      if (state) edge.values = newValues(state, this.#now);
      else if (edge.schema) edge.values = dumpDocument(edge.schema, {}, this.#now);
      // The order is the list's to give, whatever default the edge class has for the attribute.
      for (const { position } of edge.ends) if (position) delete edge.values[position];
      this.inserts.push(edge);
      this.#items.set(key, (item = edge));
    } else if (state) item.values = { ...item.values, ...changedValues(state, this.#now) };
    this.#addSource(item, link);
    return item;
  }

  /**
   * A list that was loaded whole is numbered from 0. Edges that were not loaded keep their places, so the entries
   * share out the places that the loaded ones had, and any more go last.
   */
  #renumber(list: EdgeList, items: readonly EdgeItem[][], attribute: string): void {
    const { relation, owner } = list;
    const end = ownerEnd(relation);
    const listed = new Set(items.flat().map(({ id }) => id));
    const edges = this.#stored.at(relation.edgeCollection, end, owner.id);
    const isLoaded = ({ _id }: StoredEdge): boolean => listed.has(_id) || this.removals.has(_id);
    const positions = (some: readonly StoredEdge[]): number[] =>
      [...new Set(some.flatMap((edge) => positionOf(edge, attribute) ?? []))].sort((a, b) => a - b);
    const isWhole = edges.every(isLoaded);
    const places = isWhole ? [] : positions(edges.filter(isLoaded));
    const key = this.#positionKey(relation.edgeCollection, end, owner);
    let last = Math.max(this.#lastPositions.get(key) ?? -1, isWhole ? -1 : (positions(edges).at(-1) ?? -1));
    const placed = new Set<EdgeItem>();
    let next = 0;
    for (const parallel of items) {
      if (!parallel[0] || placed.has(parallel[0])) continue;
      const position = places[next++] ?? ++last;
      for (const item of parallel) {
        placed.add(item);
        if (item.written?.[attribute] !== position) item.values[attribute] = position;
      }
    }
    this.#lastPositions.set(key, last);
  }

  /** A new edge goes last in an ordered list that did not give it a place, such as the one at its other end. */
  #append({ collection, values }: NewEdge, { attribute, vertex, position }: End): void {
    if (!position || values[position] !== undefined) return;
    const key = this.#positionKey(collection, attribute, vertex);
    const last = this.#lastPositions.get(key) ?? this.#stored.lastPosition(collection, attribute, vertex.id);
    this.#lastPositions.set(key, (values[position] = last + 1));
  }

  #positionKey(collection: string, end: EdgeEnd, vertex: Vertex): string {
    return joined(collection, end, this.#numbers.get(vertex));
  }
}
