import type { Database } from 'arango-ecto/driver';
import { resolveSettings } from 'arango-ecto/driver/internal';
import { Repo, type RepoOptions } from 'arango-ecto/repo';

/** The flags that stand above the configuration's `connection`. */
export interface ConnectionFlags {
  url?: string;
  database?: string;
}

/** What a URL says. `endpoint` is safe to show and to write down. */
export function readUrl(url: string): { endpoint: string; database: string | undefined; hasLogin: boolean } {
  const { addresses, database } = resolveSettings({ endpoints: url }, {});
  return { endpoint: addresses[0]!.url, database, hasLogin: url.includes('@') };
}

/** The driver prefers its options to the parts of a URL, but what was typed must win, above all before a drop. */
export function withFlags(connection: RepoOptions, { url, database }: ConnectionFlags): RepoOptions {
  if (url === undefined) return { ...connection, database: database ?? connection.database };
  const parts = readUrl(url);
  return {
    ...connection,
    endpoints: url,
    database: database ?? parts.database ?? connection.database ?? databaseInEndpoints(connection),
    auth: parts.hasLogin ? undefined : connection.auth,
    // Either could lead back to the configured deployment.
    leaderStore: undefined,
    discovery: undefined,
  };
}

function databaseInEndpoints({ endpoints }: RepoOptions): string | undefined {
  return endpoints === undefined ? undefined : resolveSettings({ endpoints }, {}).database;
}

/** Opens a pool for the time that some work takes. */
export async function usingDatabase<T>(connection: RepoOptions, work: (database: Database) => Promise<T>): Promise<T> {
  await using repo = new Repo(connection);
  return await work(repo.database);
}
