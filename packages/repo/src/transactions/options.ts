import type { CallOptions } from 'arango-ecto/driver';
import { type Class, type Doc, schemaOf } from 'arango-ecto/schema';
import { argumentError, checkCallOptions, checkCount } from '../errors';
import type { Session } from '../session/session';
import type { Declaration } from './begin';

/** A class stands for its collection, and a name for any collection. */
type Collections = readonly (Class<Doc> | string)[];

/** The options of `repo.transaction`. Its `timeout` and `signal` cover the whole function, and every retry. */
export interface TransactionOptions extends CallOptions {
  /** What it writes; a class brings the edge collections that touch it. By default, all that the repo knows. */
  write?: Collections;
  /** What it writes while no one else may. Other writers wait instead of conflicting. */
  exclusive?: Collections;
  /** What it reads, for a snapshot of these from the start in a cluster too. */
  read?: Collections;
  /** False refuses to read a collection that is not declared. */
  allowImplicit?: boolean;
  /** Commit only when the writes are on disk. */
  waitForSync?: boolean;
  /** Seconds to wait for the locks on the collections. */
  lockTimeout?: number;
  /** Bytes. */
  maxTransactionSize?: number;
  /** How often to run the whole function again after a write-write conflict. 0 by default. */
  retries?: number;
}

const CALL = 'repo.transaction';
const LISTS = ['write', 'exclusive', 'read'] as const;
const OWN_OPTIONS = [...LISTS, 'allowImplicit', 'waitForSync', 'lockTimeout', 'maxTransactionSize', 'retries'];

export function checkTransactionOptions(options: TransactionOptions): void {
  checkCallOptions(CALL, options, OWN_OPTIONS);
  checkCount(CALL, 'retries', options.retries ?? 0, 0);
  const wrong = LISTS.find((name) => !Array.isArray(options[name] ?? []));
  if (wrong) throw argumentError(CALL, `${wrong} must be a list of classes or collection names.`);
}

function namesOf(collections: Collections = []): string[] {
  return collections.map((it) => (typeof it === 'string' ? it : schemaOf(it, CALL).collection));
}

export function classesOf({ write = [], exclusive = [], read = [] }: TransactionOptions): Class<Doc>[] {
  return [...write, ...exclusive, ...read].filter((it) => typeof it !== 'string');
}

export function declarationOf(session: Session, options: TransactionOptions): Declaration {
  const { write, exclusive = [], read, retries, signal, timeout, ...settings } = options;
  const named = { ...settings, write: namesOf(write), exclusive: namesOf(exclusive), read: namesOf(read) };
  const catalog = session.catalog(classesOf(options));
  if (!write) {
    const adviceIfForbidden = 'A transaction declares every known collection, unless its option `write` lists fewer.';
    return { ...named, writeIfPresent: [...catalog.collections.keys()], adviceIfForbidden };
  }
  const edges = namesOf(classesOf({ write, exclusive })).flatMap((name) => catalog.edgesAt(name));
  return {
    ...named,
    writeIfPresent: edges.map(({ collection }) => collection),
    adviceIfForbidden: 'A class under `write` brings its edge collections. List names to declare just those.',
  };
}
