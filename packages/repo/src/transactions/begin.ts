import { DriverError, type TransactionOptions as StreamOptions } from 'arango-ecto/driver';
import { wrapError } from 'arango-ecto/driver/internal';
import type { Budget } from '../session/budget';
import { observe } from '../session/events';
import type { Scope } from '../session/pool';
import { isMissingCollection } from '../session/server-errors';
import { Frame } from './ambient';
import { OpenTransaction } from './open-transaction';

/** The collections of a transaction, by name, and the server's options. */
export interface Declaration extends Omit<StreamOptions, 'write' | 'exclusive' | 'read' | 'signal' | 'timeout'> {
  write: readonly string[];
  /** Written too, but left out if they do not exist. */
  writeIfPresent: readonly string[];
  exclusive?: readonly string[];
  read?: readonly string[];
  /** What to tell a user who lacks the rights for them all. */
  adviceIfForbidden?: string;
}

async function beginWithout(
  missing: ReadonlySet<string>,
  { database }: Scope,
  declaration: Declaration,
  budget: Budget,
): Promise<Frame> {
  const { writeIfPresent, adviceIfForbidden, ...options } = declaration;
  const held = new Set([...options.write, ...writeIfPresent.filter((name) => !missing.has(name))]);
  const write = [...held].filter((name) => !options.exclusive?.includes(name));
  for (const name of options.exclusive ?? []) held.add(name);
  try {
    const stream = await observe('begin', database.name, undefined, () =>
      database.beginTransaction({ ...options, write, ...budget.next() }),
    );
    return new Frame(new OpenTransaction(stream, database.name, budget, held, missing));
  } catch (error) {
    const isForbidden = error instanceof DriverError && ['forbidden', 'read_only'].includes(error.code);
    throw isForbidden && adviceIfForbidden
      ? wrapError(error.code, `${error.message} ${adviceIfForbidden}`, error)
      : error;
  }
}

export async function begin(scope: Scope, declaration: Declaration, budget: Budget): Promise<Frame> {
  const { database, provisioner } = scope;
  try {
    return await beginWithout(new Set(), scope, declaration, budget);
  } catch (error) {
    // Dynamic mode answers a missing collection by creating it.
    if (provisioner || declaration.writeIfPresent.length === 0 || !isMissingCollection(error)) throw error;
  }
  const listed = await observe('begin', database.name, undefined, () => database.collections.list(budget.next()));
  const existing = new Set(listed.map(({ name }) => name));
  const missing = new Set(declaration.writeIfPresent.filter((name) => !existing.has(name)));
  return beginWithout(missing, scope, declaration, budget);
}

/** Commits if `work` succeeds, and rolls back if it or the commit fails. */
export async function settle<T>({ transaction }: Frame, work: () => Promise<T>): Promise<T> {
  try {
    const result = await work().catch((error: unknown) => {
      // A request that was cut short cannot tell what became of it, but the rollback settles that.
      transaction.budget.next();
      throw error;
    });
    await transaction.commit();
    return result;
  } catch (error) {
    await transaction.rollBack();
    throw error;
  }
}
