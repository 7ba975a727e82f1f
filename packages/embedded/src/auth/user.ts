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

function highest(...levels: (Grant | undefined)[]): Grant {
  return GRANTS.findLast((grant) => levels.includes(grant)) ?? 'none';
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
    return this.grants.get(database)?.level ?? highest(this.grants.get('*')?.level, this.grants.get('_system')?.level);
  }

  /** A collection's own level, or else the highest of all defaults: a wildcard can raise a level but never lower it. */
  collectionLevel(database: string, collection: string): Grant {
    if (database === '_system' && collection === '_users') return 'none';
    if (collection.startsWith('_')) return this.databaseLevel(database);
    const [own, anywhere, system] = [database, '*', '_system'].map((name) => this.grants.get(name));
    return (
      own?.collections.get(collection) ??
      highest(own?.level, own?.collections.get('*'), anywhere?.level, anywhere?.collections.get('*'), system?.level)
    );
  }
}
