import { ArangoError, ErrorNum } from '../errors';
import type { Access, Collection, Database } from '../storage';
import type { Grant, User } from './user';

/** What the sender of a request may do. Without a user, logins are not checked and only read-only mode restricts. */
export class Rights {
  constructor(readonly user?: User) {}

  /** The name that `CURRENT_USER()` gives. */
  get userName(): string | null {
    return this.user?.name ?? null;
  }

  onDatabase(database: string): Grant {
    return this.user?.databaseLevel(database) ?? 'rw';
  }

  onCollection({ database, name }: Pick<Collection, 'database' | 'name'>): Grant {
    return this.user?.collectionLevel(database.name, name) ?? 'rw';
  }

  get isAdministrator(): boolean {
    return this.onDatabase('_system') === 'rw';
  }

  /** For documents. Throws 11 without any access, and 1004 for a write with the right to read only. */
  readonly authorize = (collection: Collection, access: Access): void => {
    const grant = this.onCollection(collection);
    if (grant === 'none') throw forbidden(`no access to collection ${collection.name}`);
    if (access === 'write' && (grant === 'ro' || collection.database.engine.readOnly)) {
      throw new ArangoError(ErrorNum.READ_ONLY, `read only: ${collection.name} [write]`);
    }
  };

  /** For creating, changing and dropping what a database holds. Throws 11, in read-only mode too. */
  requireAdministration(database: Database, collection?: Pick<Collection, 'database' | 'name'>): void {
    if (database.engine.readOnly) throw forbidden('the server is in read-only mode');
    if (this.onDatabase(database.name) !== 'rw') throw forbidden(`no right to administrate database ${database.name}`);
    if (collection && this.onCollection(collection) !== 'rw') {
      throw forbidden(`no right to write to collection ${collection.name}`);
    }
  }
}

export function forbidden(reason: string): ArangoError {
  return new ArangoError(ErrorNum.FORBIDDEN, `forbidden: ${reason}`);
}
