import type { ValueObject } from '../values';
import { digest, matchesDigest } from './digest';

export const GRANTS = ['none', 'ro', 'rw'] as const;

export type Grant = (typeof GRANTS)[number];

export interface AccessToken {
  readonly id: number;
  readonly name: string;
  readonly digest: Buffer;
  readonly fingerprint: string;
  /** Seconds since the epoch, as is `validUntil`. */
  readonly createdAt: number;
  readonly validUntil: number;
}

interface DatabaseGrants {
  level?: Grant;
  readonly collections: Map<string, Grant>;
}

function higher(left: Grant = 'none', right: Grant = 'none'): Grant {
  return GRANTS.indexOf(left) > GRANTS.indexOf(right) ? left : right;
}

/** An account and its grants. In place of a database or a collection, `*` sets the default. */
export class User {
  active = true;
  extra: ValueObject = {};
  tokens: readonly AccessToken[] = [];
  readonly grants = new Map<string, DatabaseGrants>();
  #password = digest('');

  constructor(readonly name: string) {}

  setPassword(password: string): void {
    this.#password = digest(password);
  }

  hasPassword(password: string): boolean {
    return matchesDigest(password, this.#password);
  }

  hasToken(token: string): boolean {
    return this.tokens.some((held) => held.validUntil * 1000 > Date.now() && matchesDigest(token, held.digest));
  }

  /** Sets a level, or with undefined returns it to the default. */
  grant(database: string, collection: string | undefined, level: Grant | undefined): void {
    const grants: DatabaseGrants = this.grants.get(database) ?? { collections: new Map() };
    this.grants.set(database, grants);
    if (collection === undefined) grants.level = level;
    else if (level) grants.collections.set(collection, level);
    else grants.collections.delete(collection);
  }

  /** Gives every right to a database and all its collections. */
  grantAll(database: string): void {
    this.grant(database, undefined, 'rw');
    this.grant(database, '*', 'rw');
  }

  databaseLevel(database: string): Grant {
    return this.grants.get(database)?.level ?? higher(this.grants.get('*')?.level, this.grants.get('_system')?.level);
  }

  /** A collection's own level; else the default of its database; else the database's level or the global default. */
  collectionLevel(database: string, collection: string): Grant {
    if (database === '_system' && collection === '_users') return 'none';
    if (collection.startsWith('_')) return this.databaseLevel(database);
    const grants = this.grants.get(database);
    return (
      grants?.collections.get(collection) ??
      grants?.collections.get('*') ??
      higher(this.databaseLevel(database), this.grants.get('*')?.collections.get('*'))
    );
  }
}
