// A graph changeset as flat lists of documents and edges. Nothing is sent from here.
import {
  type ChangesetIssue,
  type ChangesetState,
  isStored,
  issueUnder,
  type Keys,
  type RelationChange,
  type RelationEntry,
  stateOf,
} from 'arango-ecto/changeset';
import type { Doc, EdgeRelation, KeyRelation, SchemaInfo } from 'arango-ecto/schema';
import { changedValues, endIssues, newValues } from '../values';
import type { Item } from './batches';

/** One document, however often it appears in the graph. */
export interface Vertex extends Item {
  readonly schema: SchemaInfo;
  readonly isNew: boolean;
  readonly sources: { state: ChangesetState; keys: Keys }[];
  /** Foreign keys to documents whose key may not be known yet, by attribute. */
  readonly references: Map<string, Vertex>;
  /** Write a stored one even if no value changes. */
  isForced: boolean;
}

/** An entry of a relation over edges. */
export interface Link {
  readonly list: EdgeList;
  readonly target: Vertex;
  readonly entry: RelationEntry;
  readonly keys: Keys;
  /** Its edge, once it is written or found. */
  edge?: Item;
}

/** The new content of one owner's relation over edges. */
export interface EdgeList {
  readonly relation: EdgeRelation;
  readonly owner: Vertex;
  readonly links: Link[];
  /** The `_id`s of the documents that leave it. */
  readonly removed: readonly string[];
  /** True if the links go after whatever is there, instead of being the list. */
  readonly appends: boolean;
}

/** A document that leaves a `has` relation. */
export interface Leaver {
  readonly relation: KeyRelation;
  readonly owner: Vertex;
  readonly id: string;
  /** Where its key is cleared. Without one, `onReplace` deletes it. */
  readonly vertex?: Vertex;
}

const idOf = (instance: object): string => (instance as Doc)._id;

export const needsUpdate = (vertex: Vertex): boolean =>
  !vertex.isNew && (vertex.isForced || vertex.references.size > 0 || Object.keys(vertex.values).length > 0);

export class GraphPlan {
  readonly now = new Date();
  readonly vertices: Vertex[] = [];
  readonly lists: EdgeList[] = [];
  readonly leavers = new Set<Leaver>();
  /** Found before anything is sent. */
  readonly issues: ChangesetIssue[] = [];
  readonly #byState = new Map<ChangesetState, Vertex>();
  /** Stored ones by `_id`, and new ones by their instance and by their changes. */
  readonly #byIdentity = new Map<unknown, Vertex>();
  readonly #links = new Map<RelationEntry, Link>();
  readonly #leaving: { relation: KeyRelation; owner: Vertex; document: object; keys: Keys }[] = [];
  readonly #attached = new Set<string | undefined>();

  /** Plans the write of a whole changeset. */
  addRoot(state: ChangesetState, isNew: boolean): Vertex {
    const root = this.#add(state, [], isNew);
    // Only now is it known which of the documents that leave one owner join another.
    for (const { relation, owner, document, keys } of this.#leaving) {
      const leaver = { relation, owner, id: idOf(document) };
      if (relation.onReplace === 'delete') {
        if (!this.#attached.has(leaver.id)) this.leavers.add(leaver);
        continue;
      }
      const vertex = this.#add(stateOf(document), keys);
      if (vertex.values[relation.foreignKey.source] !== undefined) continue;
      vertex.values[relation.foreignKey.source] = null;
      this.leavers.add({ ...leaver, vertex });
    }
    return root;
  }

  /** The documents that `onReplace` deletes. */
  get orphans(): { schema: SchemaInfo; id: string }[] {
    return [...this.leavers].flatMap(({ relation, id, vertex }) =>
      vertex ? [] : { schema: relation.targets[0]!, id },
    );
  }

  /** Leaves a document as it is after all. */
  spare(leaver: Leaver): void {
    this.leavers.delete(leaver);
    delete leaver.vertex?.values[leaver.relation.foreignKey.source];
  }

  /** Plans one more edge of a stored document, and nothing else. */
  addLink(owner: object, relation: EdgeRelation, entry: RelationEntry): Link {
    const change = { relation, entries: [entry], removed: [], forceUpdate: false };
    const vertex = this.#add(stateOf(owner), []);
    vertex.ifGone = [];
    return this.#addList(vertex, relation, change, [], true).links[0]!;
  }

  vertexOf(state: ChangesetState): Vertex {
    return this.#byState.get(state)!;
  }

  linkOf(entry: RelationEntry): Link | undefined {
    return this.#links.get(entry);
  }

  #add(state: ChangesetState, keys: Keys, isNew = !isStored(state.data)): Vertex {
    const seen = this.#byState.get(state);
    if (seen) return seen;
    const vertex = isNew ? this.#newVertex(state, keys) : this.#storedVertex(state, keys);
    vertex.sources.push({ state, keys });
    this.#byState.set(state, vertex);
    for (const change of state.relations.values()) {
      const { relation } = change;
      if (relation.kind === 'edge') this.#addList(vertex, relation, change, keys, false);
      else this.#addReferences(vertex, relation, change, keys);
      vertex.isForced ||= change.forceUpdate || state.lock !== undefined;
      vertex.ifGone ??= 'stale';
    }
    return vertex;
  }

  #create({ schema }: ChangesetState, id: string | undefined): Vertex {
    const blank = { sources: [], values: {}, isForced: false };
    const vertex = { schema, collection: schema.collection, isNew: !id, id, references: new Map(), ...blank };
    this.vertices.push(vertex);
    return vertex;
  }

  /** One instance is one document, unless it serves as the blank for several changesets with changes of their own. */
  #newVertex(state: ChangesetState, keys: Keys): Vertex {
    const hasOwnChanges = state.changes.size > 0;
    const ofInstance = this.#byIdentity.get(state.data);
    if (ofInstance && (!hasOwnChanges || ofInstance.sources.some((it) => it.state.changes === state.changes))) {
      return ofInstance;
    }
    const isBare = ofInstance?.sources.every((it) => it.state.changes.size === 0);
    const vertex = isBare ? ofInstance! : this.#create(state, undefined);
    if (!ofInstance) this.#byIdentity.set(state.data, vertex);
    vertex.values = newValues(state, this.now);
    this.#checkEnds(vertex, keys);
    return vertex;
  }

  #storedVertex(state: ChangesetState, keys: Keys): Vertex {
    const id = idOf(state.data);
    const vertex = this.#byIdentity.get(id) ?? this.#create(state, id);
    this.#byIdentity.set(id, vertex);
    const changed = changedValues(state, this.now);
    vertex.lock ??= state.lock;
    if (Object.keys(changed).length === 0) return vertex;
    vertex.values = { ...vertex.values, ...changed };
    vertex.ifGone ??= 'stale';
    this.#checkEnds(vertex, keys);
    return vertex;
  }

  #checkEnds({ schema, values, isNew }: Vertex, keys: Keys): void {
    for (const issue of endIssues(schema, values, isNew)) this.issues.push(issueUnder(keys, issue));
  }

  #addEntry({ relation }: RelationChange, entry: RelationEntry, position: number, ownerKeys: Keys): [Vertex, Keys] {
    const keys = relation.many ? [...ownerKeys, relation.name, position] : [...ownerKeys, relation.name];
    const vertex = this.#add(entry.state, keys);
    if (entry.action === 'link' && vertex !== this.vertices[0]) vertex.ifGone = keys;
    return [vertex, keys];
  }

  #addList(owner: Vertex, relation: EdgeRelation, change: RelationChange, keys: Keys, appends: boolean): EdgeList {
    const list: EdgeList = { relation, owner, links: [], removed: change.removed.map(idOf), appends };
    this.lists.push(list);
    for (const [position, entry] of change.entries.entries()) {
      const [target, entryKeys] = this.#addEntry(change, entry, position, keys);
      const link = { list, target, entry, keys: entryKeys };
      list.links.push(link);
      this.#links.set(entry, link);
    }
    return list;
  }

  #addReferences(owner: Vertex, relation: KeyRelation, change: RelationChange, keys: Keys): void {
    const attribute = relation.foreignKey.source;
    for (const [position, entry] of change.entries.entries()) {
      const [related] = this.#addEntry(change, entry, position, keys);
      if (relation.kind === 'belongsTo') {
        if (related.isNew) owner.references.set(attribute, related);
      } else {
        this.#attached.add(related.id);
        if (entry.action !== 'keep') related.references.set(attribute, owner);
      }
    }
    if (relation.kind !== 'has') return;
    for (const document of change.removed)
      this.#leaving.push({ relation, owner, document, keys: [...keys, relation.name] });
  }
}
