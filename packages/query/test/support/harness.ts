import { Repo } from 'arango-ecto';
import { openTestDatabase } from '../../../../scripts/test/server';
import { eventsOf } from '../../../repo/test/writes/harness';

/** A database for the tests of one file, with these classes and these raw documents by collection. */
export function useData(schemas, documents) {
  let database;
  const repos = [];
  const context = {
    repo: undefined,
    /** Another repo on the same database. */
    open(options = {}) {
      repos.push(new Repo({ ...database.options, mode: 'dynamic', schemas, ...options }));
      return repos.at(-1);
    },
    get endpoint() {
      return database.options.endpoints;
    },
    /** Replaces what these collections hold. */
    async fill(content = documents) {
      for (const [name, rows] of Object.entries(content)) {
        const collection = context.repo.database.collection(name);
        await collection.truncate();
        if (rows.length > 0) expect((await collection.insertMany(rows)).errors).toEqual([]);
      }
    },
    /** Runs a query or a call, and asserts the lines and the values of the one statement that it sends. */
    async run(subject, lines, values) {
      let result;
      const work = typeof subject === 'function' ? subject : () => context.repo.all(subject);
      const sent = await queriesOf(async () => (result = await work()));
      expect(sent).toHaveLength(1);
      expectAql(sent[0], lines, values);
      return result;
    },
    async serverIsAtLeast(wanted) {
      const { version } = await context.repo.database.version();
      return version.localeCompare(wanted, 'en', { numeric: true }) >= 0;
    },
  };
  beforeAll(async () => {
    database = await openTestDatabase();
    context.repo = context.open();
    for (const schema of schemas) await context.repo.count(schema);
    await context.fill();
  });
  afterAll(async () => {
    await Promise.all(repos.map((repo) => repo.close()));
    await database.close();
  });
  return context;
}

/** The events of the AQL statements that are sent while `work` runs. */
export const queriesOf = async (work) => (await eventsOf(work)).filter(({ operation }) => operation === 'query');

/** `values` are those of `@p0`, `@p1` and so on. Each `@@name` must stand for the collection of that name. */
export function expectAql({ query, bindVars }, lines, values) {
  const collections = Array.from(query.matchAll(/@@(\w+)/g), ([, name]) => [`@${name}`, name]);
  expect(query.split('\n').map((line) => line.trim())).toEqual(lines);
  expect(bindVars).toEqual(Object.fromEntries([...collections, ...values.map((value, at) => [`p${at}`, value])]));
}

export const ids = (rows) => rows.map((row) => row?.id ?? null);
export const sortedIds = (rows) => ids(rows).sort();

/** An error with this code, whose message holds this text. */
export const refusal = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });
