/**
 * The base of every class that is stored in a collection.
 *
 * @example
 * @Schema('users')
 * class User extends Doc {
 *   @Field('string') name!: string;
 * }
 */
export abstract class Doc {
  /** The document's `_key`. The server chooses one unless it is set before the insert. */
  declare id: string;
  /** The collection and the key, as in `users/42`. */
  declare readonly _id: string;
  /** The revision, which changes with every write. */
  declare readonly _rev: string;
}

/** The base of every class that is stored in an edge collection. The type arguments type `from` and `to`. */
export abstract class Edge<From extends Doc = Doc, To extends Doc = Doc> extends Doc {
  /** The `_id` of the document where the edge starts. */
  declare _from: string;
  /** The `_id` of the document where the edge ends. */
  declare _to: string;
  /** The document where the edge starts, once preloaded. */
  declare from?: From | null;
  /** The document where the edge ends, once preloaded. */
  declare to?: To | null;
}
