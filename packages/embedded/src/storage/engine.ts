import { ArangoError, ErrorNum } from '../errors';
import { Clock } from './clock';
import type { CompileExpression } from './collection/computed-values';
import { Database } from './database';
import type { IndexFactory } from './indexes/types';
import { checkName } from './names';

/** What storage needs from the layers above it. */
export interface EngineParts {
  /** Further index types, by the `type` in their definition. */
  readonly indexTypes?: Readonly<Record<string, IndexFactory>>;
  readonly compileExpression?: CompileExpression;
}

/** All the data of one server. */
export class Engine {
  readonly clock = new Clock();
  readonly system: Database;
  /** In read-only mode every write is refused. */
  readOnly = false;
  readonly #databases = new Map<string, Database>();

  constructor(readonly parts: EngineParts = {}) {
    this.system = new Database(this, '_system');
    this.#databases.set('_system', this.system);
  }

  get databases(): Database[] {
    return [...this.#databases.values()];
  }

  findDatabase(name: string): Database | undefined {
    return this.#databases.get(name);
  }

  /** Throws 1228 if there is none. */
  database(name: string): Database {
    const database = this.findDatabase(name);
    if (!database) throw new ArangoError(ErrorNum.DATABASE_NOT_FOUND, 'database not found');
    return database;
  }

  createDatabase(name: unknown): Database {
    const checked = checkName('database', name);
    if (this.#databases.has(checked)) {
      throw new ArangoError(ErrorNum.DUPLICATE_NAME, `duplicate database name '${checked}'`);
    }
    const database = new Database(this, checked);
    this.#databases.set(checked, database);
    return database;
  }

  dropDatabase(name: string): void {
    if (name === '_system') throw new ArangoError(ErrorNum.FORBIDDEN, 'the _system database cannot be dropped');
    this.database(name).close();
    this.#databases.delete(name);
  }
}
