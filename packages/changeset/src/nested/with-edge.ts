/** An entry of a relation together with its edge's own fields. `withEdge` makes one. */
export class EntryWithEdge<Entry> {
  readonly #entry: Entry;
  readonly #edge: object;

  /** @internal */
  constructor(entry: Entry, edge: object) {
    this.#entry = entry;
    this.#edge = edge;
  }

  get entry(): Entry {
    return this.#entry;
  }

  get edge(): object {
    return this.#edge;
  }
}

/**
 * Gives an entry of `putGraph` the fields of its edge: some of them as plain values, or all of them as an instance or
 * a changeset of the relation's edge class.
 *
 * @example
 * change(user).putGraph('follows', [withEdge(ada, { note: 'met in Turin' })]);
 */
export function withEdge<Entry extends object>(entry: Entry, edge: object): EntryWithEdge<Entry> {
  return new EntryWithEdge(entry, edge);
}
