// The loops and checks that all sides of a row share. A side brings only its library's call.
import assert from 'node:assert/strict';
import { MANY, POOL_SIZE, type StoredUser, storedUser, times } from '../documents';
import { cpuTime, type Round } from './side';

/** Turns what a side gives into the stored form, to check it. */
export type AsStored<Row> = (row: Row) => unknown;

const CALLS = 4000;
const KEYS = times(100, String);

const asItIs = (row: unknown): unknown => row;

/** Microseconds for each call, with the pool kept full. The last result of each lane is checked. */
function concurrently<T>(call: (n: number) => Promise<T>, check: (result: T, n: number) => void): Round {
  return async () => {
    let started = 0;
    async function lane(): Promise<[T, number]> {
      for (;;) {
        const n = started++;
        const result = await call(n);
        if (started >= CALLS) return [result, n];
      }
    }
    const [micros, lasts] = await cpuTime(() => Promise.all(times(POOL_SIZE, lane)));
    for (const [result, n] of lasts) check(result, n);
    return micros / started;
  };
}

export function getRound<Row>(get: (key: string) => Promise<Row>, asStored: AsStored<Row> = asItIs): Round {
  return concurrently(
    (n) => get(KEYS[n % KEYS.length]!),
    (row, n) => assert.deepEqual(asStored(row), storedUser(n % KEYS.length)),
  );
}

export function queryRound<Row>(query: () => Promise<Row[]>, asStored: AsStored<Row> = asItIs): Round {
  return concurrently(query, (rows) => assert.deepEqual(rows.map(asStored), times(10, storedUser)));
}

/** Reads a stream to its end. `look` is called now and then. */
export async function drain<Row extends Pick<StoredUser, 'age'>>(
  rows: AsyncIterable<Row>,
  look?: () => void,
): Promise<{ count: number; ages: number; last: Row }> {
  let [count, ages] = [0, 0];
  let last: Row | undefined;
  for await (last of rows) {
    ages += last.age;
    if (++count % 500 === 0) look?.();
  }
  return { count, ages, last: last! };
}

export function streamRound<Row extends Pick<StoredUser, 'age'>>(
  open: () => AsyncIterable<Row> | Promise<AsyncIterable<Row>>,
  asStored: AsStored<Row> = asItIs,
): Round {
  const allAges = times(MANY, (n) => storedUser(n).age).reduce((sum, age) => sum + age);
  return async () => {
    const [micros, { count, ages, last }] = await cpuTime(async () => drain(await open()));
    assert.deepEqual([count, ages, asStored(last)], [MANY, allAges, storedUser(MANY - 1)]);
    return micros / 1000;
  };
}

/** `insert` gives the number of documents written. The server checks what they hold. */
export function insertRound(insert: () => Promise<number>): Round {
  return async () => {
    const [micros, count] = await cpuTime(insert);
    assert.equal(count, MANY);
    return micros / 1000;
  };
}

export function compileRound<T>(compile: (age: number) => T, check: (compiled: T, age: number) => void): Round {
  const count = 20_000;
  return async () => {
    const [micros, last] = await cpuTime(() => {
      let compiled = compile(1);
      for (let age = 2; age <= count; age++) compiled = compile(age);
      return compiled;
    });
    check(last, count);
    return micros / count;
  };
}
