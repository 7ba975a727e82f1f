import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { QueryEvent } from 'arango-ecto';
import { argumentError, checkOptions, FLAG, queryLine, type Rule } from 'arango-ecto/repo/internal';
import { TestingError } from './errors';

/** Which calls count. By default, the reads and writes of every repo in the process. */
export interface CaptureOptions {
  /** Only calls to the database of this name. */
  database?: string;
  /** Only calls that the function starts, for tests that run at the same time. A server's handlers are then missed. */
  ownOnly?: boolean;
  /** Also the begin, commit and abort of transactions. */
  transactions?: boolean;
  /** Only calls for which this holds. */
  filter?: (event: QueryEvent) => boolean;
}

/** How many calls there may be: `count`, or else `min`, `max` or both. */
export interface QueryExpectation extends CaptureOptions {
  count?: number;
  min?: number;
  max?: number;
}

const CHANNEL = 'arango-ecto:query';
const TRANSACTION_STEPS: readonly QueryEvent['operation'][] = ['begin', 'commit', 'abort'];
const MAX_LISTED = 20;

const COUNT: Rule = ['a whole number, 0 or more', (count) => Number.isSafeInteger(count) && Number(count) >= 0];
const CAPTURE_RULES: Record<keyof CaptureOptions, Rule> = {
  database: ['the name of a database', (name) => typeof name === 'string'],
  ownOnly: FLAG,
  transactions: FLAG,
  filter: ['a function', (filter) => typeof filter === 'function'],
};

/** The captures that the running code is inside of. */
const enclosing = new AsyncLocalStorage<readonly object[]>();

/**
 * Runs a function, and gives its result with the calls to the server that ended meanwhile.
 *
 * @example
 * const { queries } = await captureQueries(() => listAuthors());
 * expect(queries).toHaveLength(1);
 */
export async function captureQueries<T>(
  work: () => T | Promise<T>,
  options: CaptureOptions = {},
): Promise<{ result: T; queries: QueryEvent[] }> {
  checkOptions('captureQueries', options, CAPTURE_RULES);
  return capture('captureQueries', work, options);
}

/**
 * Runs a function and gives its result. If it makes another number of calls, throws an error that lists them.
 *
 * @example
 * const authors = await assertQueries(1, () => listAuthors());
 * await assertQueries({ max: 3 }, () => fetch(`${url}/feed`));
 */
export async function assertQueries<T>(expected: number | QueryExpectation, work: () => T | Promise<T>): Promise<T> {
  const expectation = typeof expected === 'number' ? { count: expected } : expected;
  checkOptions('assertQueries', expectation, { ...CAPTURE_RULES, count: COUNT, min: COUNT, max: COUNT });
  const [least, most] = rangeOf(expectation);
  const { result, queries } = await capture('assertQueries', work, expectation);
  if (queries.length >= least && queries.length <= most) return result;

  const bound = least === most ? least : queries.length < least ? `at least ${least}` : `at most ${most}`;
  const lines = queries.slice(0, MAX_LISTED).map((event, at) => `\n  ${at + 1}. ${queryLine(event)}`);
  if (queries.length > MAX_LISTED) lines.push(`\n  and ${queries.length - MAX_LISTED} more`);
  const message = `The number of queries should be ${bound}, but is ${queries.length}.${lines.join('')}`;
  throw new TestingError('unexpected_queries', message);
}

function rangeOf({ count, min, max }: QueryExpectation): [least: number, most: number] {
  if ((count === undefined) === (min === undefined && max === undefined)) {
    throw argumentError('assertQueries', 'give either count, or else min, max or both.');
  }
  const [least, most] = [count ?? min ?? 0, count ?? max ?? Infinity];
  if (least > most) throw argumentError('assertQueries', 'min must not be above max.');
  return [least, most];
}

async function capture<T>(
  call: string,
  work: () => T | Promise<T>,
  { database, ownOnly, transactions, filter }: CaptureOptions,
): Promise<{ result: T; queries: QueryEvent[] }> {
  if (typeof work !== 'function') throw argumentError(call, 'it needs a function, as in () => repo.all(User).');
  const events: QueryEvent[] = [];
  function record(message: unknown): void {
    const event = message as QueryEvent;
    // What dynamic mode defines depends on which test comes first.
    if (event.operation === 'define' || (!transactions && TRANSACTION_STEPS.includes(event.operation))) return;
    if (database !== undefined && event.database !== database) return;
    if (!ownOnly || enclosing.getStore()?.includes(events)) events.push(event);
  }
  subscribe(CHANNEL, record);
  try {
    const result = await (ownOnly ? enclosing.run([...(enclosing.getStore() ?? []), events], work) : work());
    return { result, queries: filter ? events.filter((event) => filter(event)) : events };
  } finally {
    unsubscribe(CHANNEL, record);
  }
}
