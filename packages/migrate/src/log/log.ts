import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, type Executor, isConflict } from 'arango-ecto/driver';
import { pauseBefore } from 'arango-ecto/driver/internal';
import { codeOf, MigrationError } from '../errors';
import type { NamedIndex } from '../steps/definitions';
import { checkFormat, FORMAT, type LogEntry, MIGRATION_LOG, POSTPONED_KEY } from './format';

/** A vector index that a migration asked for before the collection had enough documents to train it. */
export interface PostponedIndex {
  collection: string;
  index: NamedIndex;
}

const DURABLE = { waitForSync: true };
const CREATE_ATTEMPTS = 6;

/** The record of migrations in one database. Only the holder of the lock writes to it. */
export class MigrationLog {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  async create(): Promise<void> {
    const { collections } = this.#database;
    for (let attempt = 1; !(await collections.exists(MIGRATION_LOG)); attempt++) {
      try {
        await collections.create(MIGRATION_LOG);
        return;
      } catch (error) {
        // Another migrator is creating it; in a cluster it takes a moment to appear.
        if (!isConflict(error) || attempt === CREATE_ATTEMPTS) throw error;
        await sleep(pauseBefore(attempt));
      }
    }
  }

  /** In the order in which they were begun. */
  async entries(): Promise<LogEntry[]> {
    const documents = await this.#documents<LogEntry>();
    return documents.filter(({ _key }) => /^\d+$/.test(_key)).sort((a, b) => a.sequence - b.sequence);
  }

  /** Gives the entry with its new revision. The revision shuts out a migrator that has lost the lock unawares. */
  async save(entry: LogEntry, through: Executor = this.#database): Promise<LogEntry> {
    const log = through.collection<LogEntry>(MIGRATION_LOG);
    const { _key, _rev: revision } = entry;
    const write = revision ? log.replace(_key, entry, { ...DURABLE, revision }) : log.insert(entry, DURABLE);
    return { ...entry, _rev: (await write.catch(explainRival))._rev };
  }

  async remove({ _key, _rev: revision }: LogEntry): Promise<void> {
    const log = this.#database.collection(MIGRATION_LOG);
    await log.remove(_key, { ...DURABLE, revision }).catch(explainRival);
  }

  async postponed(): Promise<PostponedIndex[]> {
    const documents = await this.#documents<{ _key: string; indexes: PostponedIndex[] }>();
    return documents.find(({ _key }) => _key === POSTPONED_KEY)?.indexes ?? [];
  }

  /** True if that changed the list. */
  async changePostponed(change: (indexes: PostponedIndex[]) => PostponedIndex[]): Promise<boolean> {
    const before = await this.postponed();
    const indexes = change(before);
    if (JSON.stringify(indexes) === JSON.stringify(before)) return false;
    const log = this.#database.collection(MIGRATION_LOG);
    await log.insert({ _key: POSTPONED_KEY, format: FORMAT, indexes }, { ...DURABLE, overwriteMode: 'replace' });
    return true;
  }

  async #documents<Document extends { _key: string }>(): Promise<Document[]> {
    try {
      const documents = (await (await this.#database.collection(MIGRATION_LOG).find({})).all()) as unknown[];
      for (const document of documents) checkFormat(this.#database.name, document as Document);
      return documents as Document[];
    } catch (error) {
      if (codeOf(error) === 'collection_not_found') return [];
      throw error;
    }
  }
}

export function lockLost(cause?: unknown): MigrationError {
  return new MigrationError(
    'lock_lost',
    'The lock expired and another migrator took over. If this process is often held up, raise lock.expiresAfter.',
    { cause },
  );
}

function explainRival(error: unknown): never {
  const isRival = ['stale_revision', 'unique_violation', 'document_not_found'].includes(codeOf(error) as string);
  throw isRival ? lockLost(error) : error;
}
