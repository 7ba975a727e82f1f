import { ArangoError, ErrorNum } from '../../errors';
import type { Collection, Database } from '../../storage';

const MAX_COLLECTIONS = 2048;

/** The collections that a query uses. It is told of them in the order of the text, and refuses use after a write. */
export class CollectionAccess {
  readonly read = new Set<Collection>();
  readonly write = new Set<Collection>();
  readonly exclusive = new Set<Collection>();
  readonly #database: () => Database;

  constructor(database: () => Database) {
    this.#database = database;
  }

  /** A collection that the query may come to read, as one in `WITH`. Undefined for a view. */
  declare(name: string): Collection | undefined {
    const database = this.#database();
    if (database.views.has(name)) return undefined;
    const collection = database.collection(name);
    if (this.read.add(collection).size > MAX_COLLECTIONS) {
      throw new ArangoError(ErrorNum.QUERY_TOO_MANY_COLLECTIONS, 'too many collections/shards');
    }
    return collection;
  }

  /** A collection that the query uses at this point. Undefined for a view. */
  use(name: string): Collection | undefined {
    const collection = this.declare(name);
    if (collection && this.write.has(collection)) throw accessAfterWrite(`collection '${name}'`);
    return collection;
  }

  modify(name: string, exclusively: boolean): void {
    const collection = this.use(name);
    if (!collection)
      throw new ArangoError(ErrorNum.COLLECTION_TYPE_MISMATCH, `the view '${name}' cannot be written to`);
    this.write.add(collection);
    if (exclusively) this.exclusive.add(collection);
  }

  /** For what can read any collection: a traversal, or a function such as `DOCUMENT`. */
  useAny(reader: string): void {
    if (this.write.size > 0) throw accessAfterWrite(reader);
  }
}

function accessAfterWrite(reader: string): ArangoError {
  return new ArangoError(ErrorNum.QUERY_ACCESS_AFTER_MODIFICATION, `access after data-modification by ${reader}`);
}
