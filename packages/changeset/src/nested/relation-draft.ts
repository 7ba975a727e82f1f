import type { RelationInfo } from 'arango-ecto/schema';
import { argumentError, ChangesetError } from '../errors';
import { currentValue } from '../model/apply';
import { setField, withoutChange } from '../model/changes';
import { EDGE_KEY } from '../model/children';
import { TAKEN } from '../model/guards';
import { createIssue, isValid, withIssues } from '../model/issues';
import {
  type ChangesetState,
  hasChanges,
  isStored,
  propertyOf,
  type RelationEntry,
  standInFor,
  withKey,
} from '../model/state';
import { idIn, type NestedOptions, withInvalid } from './entry-params';

const documentId = (instance: object): string => propertyOf(instance, '_id') as string;

/** Forgets the changes and errors of fields that the repo fills in, which params must not steer. */
function withoutFields(state: ChangesetState, names: readonly (string | undefined)[]): ChangesetState {
  const issues = state.issues.filter(({ keys }) => keys.length === 0 || !names.includes(String(keys[0])));
  return names.filter((name) => name !== undefined).reduce(withoutChange, { ...state, issues });
}

function isUntouched({ action, state, edge }: RelationEntry): boolean {
  return action === 'keep' && [state, edge].every((it) => !it || (!hasChanges(it) && isValid(it)));
}

/** The relation of this name, if a changeset can write it. */
export function writableRelation(state: ChangesetState, name: string, call: string): RelationInfo {
  const relation = state.schema.relation(name);
  if (relation.kind !== 'end') return relation;
  throw argumentError(call, `an edge's ends are not written as a relation. Set _${name} to the document's _id.`);
}

export function notLoaded(call: string, name: string): ChangesetError {
  const advice = `Preload it first, as in repo.preload(document, { ${name}: true }).`;
  return new ChangesetError(
    'relation_not_loaded',
    `${call}: the relation is not loaded, so what would be replaced is unknown. ${advice}`,
  );
}

/** Gathers the new entries of a relation and matches them with the loaded ones, in constant time each. */
export class RelationDraft {
  readonly #loaded: readonly object[];
  /** The loaded documents by `id`. Several classes, or parallel edges, can share one. */
  readonly #byKey = new Map<string | undefined, Map<string, object[]>>();
  /** How often each `_id` is among the entries. */
  readonly #uses = new Map<string, number>();
  readonly #entries: RelationEntry[] = [];

  constructor(
    readonly owner: ChangesetState,
    readonly relation: RelationInfo,
    readonly call: string,
  ) {
    const value = isStored(owner.data) ? propertyOf(owner.data, relation.name) : null;
    // Where the owner holds the key, replacing changes nothing but that key.
    if (value === undefined && relation.kind !== 'belongsTo') throw notLoaded(call, relation.name);
    this.#loaded = ([value ?? []].flat() as object[]).filter(isStored);
    for (const document of this.#loaded) {
      const byId = this.#byKey.get(idIn(document)) ?? new Map<string, object[]>();
      this.#byKey.set(idIn(document), byId);
      if (!byId.get(documentId(document))?.push(document)) byId.set(documentId(document), [document]);
    }
  }

  /** The loaded documents with this `id`: one for each collection that has it. */
  loadedWithId(id: string | undefined): object[] {
    const byId = id === undefined ? undefined : this.#byKey.get(id);
    return [...(byId?.values() ?? [])].map((copies) => copies[0]!);
  }

  /** True if no document joins or leaves the relation. */
  get holdsWhatWasLoaded(): boolean {
    return this.#entries.length === this.#loaded.length && this.#entries.every(({ action }) => action === 'keep');
  }

  /** Adds an entry. `describeEdge` is given the edge that it would change or create, where there is an edge class. */
  add(given: ChangesetState, describeEdge: (edge: object, isNew: boolean) => ChangesetState | undefined): void {
    const { relation } = this;
    let state = relation.kind === 'has' ? withoutFields(given, [relation.foreignKey.name]) : given;
    let loaded: object | undefined;
    if (isStored(state.data)) {
      const id = documentId(state.data);
      const uses = this.#uses.get(id) ?? 0;
      this.#uses.set(id, uses + 1);
      loaded = this.#byKey.get(idIn(state.data))?.get(id)?.[uses];
      if (uses > 0 && !loaded) state = withIssues(state, [createIssue(['id'], 'unique', TAKEN)]);
    }
    let edge: ChangesetState | undefined;
    if (relation.kind === 'edge' && relation.edgeSchema) {
      const { edgeSchema, position } = relation;
      const preloaded = loaded && propertyOf(loaded, EDGE_KEY);
      const data =
        preloaded instanceof edgeSchema.class ? preloaded : loaded ? standInFor(edgeSchema) : new edgeSchema.class();
      edge = describeEdge(data, !loaded);
      edge &&= withoutFields(edge, ['_from', '_to', position, loaded && 'id']);
    }
    this.#entries.push({ action: loaded ? 'keep' : isStored(state.data) ? 'link' : 'insert', state, edge });
  }

  /** The owner's state with the relation's change, under the rule of `onReplace`. */
  finish(options: NestedOptions & { forceUpdateOnChange?: boolean }): ChangesetState {
    const { relation } = this;
    const entries = this.#entries;
    const removed = this.#loaded.filter((document) => !this.#uses.has(documentId(document)));
    if (removed.length > 0 && relation.onReplace === 'raise') throw this.#refusal(removed);
    if (removed.length > 0 && relation.onReplace === 'markAsInvalid') {
      return withInvalid(this.owner, relation.name, 'relation', options);
    }
    const owner = this.#withForeignKey();
    const change = { relation, entries, removed, forceUpdate: options.forceUpdateOnChange ?? true };
    const changed = removed.length > 0 || !entries.every(isUntouched) || this.#isReordered();
    return {
      ...owner,
      relations: withKey(owner.relations, relation.name, changed || this.#isFirstValue() ? change : undefined),
    };
  }

  #isReordered(): boolean {
    if (this.relation.kind !== 'edge' || !this.relation.position) return false;
    return this.#entries.some(({ state }, position) => documentId(state.data) !== documentId(this.#loaded[position]!));
  }

  /** Even an empty list is news on a new document: rules can count it, and the written document has it loaded. */
  #isFirstValue(): boolean {
    return !isStored(this.owner.data);
  }

  #withForeignKey(): ChangesetState {
    const { owner, relation } = this;
    if (relation.kind !== 'belongsTo') return owner;
    const [entry] = this.#entries;
    const { foreignKey } = relation;
    if (entry?.action === 'insert') return withoutChange(owner, foreignKey.name);
    return setField(owner, foreignKey, entry ? currentValue(entry.state, 'id') : null);
  }

  #refusal(removed: readonly object[]): ChangesetError {
    const { relation } = this;
    const others = removed.length > 1 ? ` and ${removed.length - 1} more` : '';
    const effect = relation.kind === 'edge' ? "'delete', which removes the edge" : "'nullify' or 'delete'";
    return new ChangesetError(
      'replace_refused',
      `${this.call}: the new value leaves out ${documentId(removed[0]!)}${others}, and the relation's onReplace is 'raise'. ` +
        `Give every loaded entry with its id, or set onReplace to ${effect}, or to 'markAsInvalid'.`,
    );
  }
}
