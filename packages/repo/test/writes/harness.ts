import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Repo } from 'arango-ecto';
import { openTestDatabase } from '../../../../scripts/test/server';

/** A database for the tests of one file, emptied after each, with a dynamic repo that knows these classes. */
export function useRepo(schemas) {
  let database;
  const others = [];
  const context = {
    repo: undefined,
    /** Another pool on the same database, as another process would have. */
    open(options = {}) {
      others.push(new Repo({ ...database.options, mode: 'dynamic', schemas, ...options }));
      return others.at(-1);
    },
    /** The raw documents of a collection. */
    async stored(collection) {
      if (!(await context.repo.database.collections.exists(collection))) return [];
      return (await context.repo.database.query('FOR d IN @@c SORT d._key RETURN d', { '@c': collection })).all();
    },
    /** The edges of a collection as sorted `from>to` texts. */
    async pairs(collection) {
      return (await context.stored(collection)).map((edge) => `${edge._from}>${edge._to}`).sort();
    },
  };
  beforeAll(async () => {
    database = await openTestDatabase();
    context.repo = new Repo({ ...database.options, mode: 'dynamic', schemas });
  });
  afterEach(async () => {
    await Promise.all(others.splice(0).map((repo) => repo.close()));
    const db = context.repo.database;
    for (const { name } of await db.collections.list()) await db.collection(name).truncate();
  });
  afterAll(async () => {
    await context.repo.close();
    await database.close();
  });
  return context;
}

/** The events that are published while `work` runs. */
export async function eventsOf(work, channel = 'arango-ecto:query') {
  const events = [];
  const listener = (event) => events.push(event);
  subscribe(channel, listener);
  try {
    await work();
  } finally {
    unsubscribe(channel, listener);
  }
  return events;
}

export const operationsOf = async (work) => (await eventsOf(work)).map(({ operation }) => operation);

export async function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error('The call should have failed.')),
    (error) => error,
  );
}

export function errorsOf(result) {
  expect(result.ok).toBe(false);
  return result.changeset.errors;
}

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** A promise and the function that fulfils it. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}
