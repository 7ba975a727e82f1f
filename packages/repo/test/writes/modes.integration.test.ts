import {
  change,
  defineAnalyzer,
  Doc,
  Field,
  from,
  graph,
  Index,
  Link,
  NamedGraph,
  Outgoing,
  Repo,
  Schema,
  vector,
  View,
} from 'arango-ecto';
import { inspect } from 'node:util';
import { openTestDatabase, testSince } from '../../../../scripts/test/server';
import { failureOf, gate, operationsOf, times } from './harness';

const folded = defineAnalyzer('folded_title', { type: 'norm', properties: { locale: 'en', case: 'lower' } });

@Schema('books', { keyOptions: { type: 'padded' } })
@Index(['title'], { unique: true })
@Index(['embedding'], { type: 'vector', metric: 'l2', nLists: 1, sparse: true })
class Book extends Doc {
  @Field('string') title;
  @Field(vector(2)) embedding;
  @Outgoing(() => Book) cites;
}

@Schema('logs')
class Log extends Doc {}

@View('book_search')
class BookSearch {
  @Link(Book, { fields: { title: { analyzers: [folded] } } }) book;
}

@NamedGraph('citations', { edges: () => [[Book, 'cites']] })
class Citations {}

let database;
let repos = [];
beforeEach(async () => (database = await openTestDatabase()));
afterEach(async () => {
  await Promise.all(repos.map((repo) => repo.close()));
  repos = [];
  await database.close();
});

function open(options = {}) {
  repos.push(new Repo({ ...database.options, mode: 'dynamic', schemas: [Book, BookSearch, Log], ...options }));
  return repos.at(-1);
}
const book = (title, values) => change(new Book(), { title, ...values }).uniqueConstraint('title');
const collections = async (repo) => (await repo.database.collections.list()).map(({ name }) => name).sort();
const indexTypes = async (repo) => (await repo.database.collection('books').indexes.list()).map(({ type }) => type);

describe('static mode', () => {
  it('is the default, creates nothing and says to migrate', async () => {
    const repo = open({ mode: undefined });
    for (const call of [
      () => repo.insert(book('A')),
      () => repo.insert(book('A').putGraph('cites', [{}])),
      () => repo.get(Book, 'a'),
      () => repo.all(BookSearch),
      () => repo.transaction(() => 1, { write: [Book] }),
      () => repo.transaction((tx) => tx.insert(book('A'))),
    ]) {
      expect(await failureOf(call())).toMatchObject({
        code: 'collection_not_found',
        message: expect.stringContaining('migrate'),
      });
    }
    expect(await collections(repo)).toEqual([]);
  });

  it('declares, and clears edges from, only the known collections that exist', async () => {
    const repo = open({ mode: 'static' });
    await repo.database.collections.create('books');
    const [a, b] = await repo.transaction((tx) =>
      Promise.all(['A', 'B'].map((title) => tx.insertOrThrow(book(title)))),
    );
    await repo.deleteOrThrow(a);
    await repo.transaction((tx) => tx.deleteOrThrow(b));
    expect(await repo.count(Book)).toBe(0);
  });
});

describe('dynamic mode', () => {
  it('creates what a class needs on its first use, and only once', async () => {
    const repo = open();
    expect(await repo.all(Book)).toEqual([]);
    expect(await collections(repo)).toEqual(['books', 'books_cites']);
    expect((await repo.database.collections.get('books')).keyOptions.type).toBe('padded');
    expect(await indexTypes(repo)).toEqual(['primary', 'persistent']);
    expect(await operationsOf(() => repo.insert(book('A')))).toEqual(['insert']);
  });

  it('has the unique index in place before any of many racing callers writes', async () => {
    const pools = times(5, () => open());
    const results = await Promise.all(
      times(40, (at) => (at % 4 ? pools[at % 5].insert(book('A')) : pools[at % 5].all(BookSearch))),
    );
    expect(results.filter(({ ok }) => ok)).toHaveLength(1);
    await pools[0].syncView(BookSearch);
    expect(await pools[0].count(from(BookSearch).search((d) => d.title.eq('a')))).toBe(1);
  });

  it('creates a named graph', async () => {
    const repo = open();
    await repo.all(from(graph(1, 'outbound', 'books/1', Citations)));
    expect((await repo.database.graphs.get('citations')).edgeDefinitions).toMatchObject([
      { collection: 'books_cites' },
    ]);
  });

  it('creates it all before a transaction, which a rollback does not undo', async () => {
    const repo = open();
    const work = async (tx) => {
      await tx.insertOrThrow(book('A'));
      expect((await tx.insert(book('A'))).ok).toBe(false);
      await Promise.all([tx.all(BookSearch), tx.all(Log)]);
      tx.rollback();
    };
    await expect(repo.transaction(work, { write: [Book], timeout: 20_000 })).rejects.toMatchObject({
      code: 'rolled_back',
    });
    expect([await collections(repo), await repo.count(Book)]).toEqual([['books', 'books_cites', 'logs'], 0]);
  });

  it("refuses at once what would wait for the caller's own transaction", async () => {
    const repo = open({ schemas: [Book] });
    const error = await failureOf(repo.transaction((tx) => tx.all(BookSearch)));
    expect(error).toMatchObject({
      code: 'definition_failed',
      message: expect.stringContaining('before the transaction'),
    });
    await repo.all(BookSearch);
    expect(await open({ schemas: [Book] }).transaction((tx) => tx.all(BookSearch))).toEqual([]);
  });

  testSince('3.12.4')('builds a vector index for its first query', async () => {
    const repo = open();
    await repo.insertAll(
      Book,
      times(4, (at) => ({ title: `t${at}`, embedding: [at, 0] })),
    );
    expect(await indexTypes(repo)).not.toContain('vector');
    const [nearest] = await repo.all(from(Book).nearest('embedding', [3, 0], { approximate: true }).limit(1));
    expect([nearest.title, await indexTypes(repo)]).toEqual(['t3', expect.arrayContaining(['vector'])]);
  });

  it('explains an index that it cannot build, and tries again on the next call', async () => {
    const repo = open();
    await repo.database.collections.create('books');
    await repo.database.collection('books').insertMany([{ _key: 'a', title: 'A' }, { title: 'A' }]);
    expect(await failureOf(repo.all(Book))).toMatchObject({
      code: 'definition_failed',
      message: expect.stringContaining('duplicates'),
    });
    await repo.database.collection('books').remove('a');
    expect(await repo.count(Book)).toBe(1);
  });

  it('creates again what has been dropped', async () => {
    const repo = open();
    for (const use of [
      () => repo.all(Log),
      () => repo.get(Log, 'a'),
      () => repo.insertOrThrow(new Log()),
      () => repo.transaction(() => 1),
    ]) {
      await repo.count(Log);
      await repo.database.collections.drop('logs');
      await use();
      expect(await collections(repo)).toContain('logs');
    }
  });
});

describe('a repo', () => {
  it("serves a tenant's database from the same pool, apart from the first one's transaction", async () => {
    const repo = open({ poolSize: 2 });
    const name = `${database.options.database}_tenant`;
    await repo.database.databases.create(name);
    try {
      const work = async () => {
        await repo.insertOrThrow(book('home'));
        await repo.withDatabase(name).transaction(async () => {
          await repo.withDatabase(name).insertOrThrow(book('tenant'));
          expect(await repo.count(Book)).toBe(1);
        });
        repo.rollback();
      };
      await expect(repo.transaction(work)).rejects.toMatchObject({ code: 'rolled_back' });
      expect([await repo.count(Book), await repo.withDatabase(name).count(Book)]).toEqual([0, 1]);
    } finally {
      await repo.database.databases.drop(name);
    }
  });

  it('lets running writes and transactions finish when it is closed', async () => {
    const repo = open();
    const go = gate();
    const running = [
      repo.insertOrThrow(book('A').putGraph('cites', [{ title: 'B' }])),
      repo.transaction(() => go.opened.then(() => repo.insertOrThrow(book('C')))),
    ];
    const closed = repo.close();
    go.open();
    await Promise.all([...running, closed]);
    await expect(repo.insert(book('D'))).rejects.toMatchObject({ code: 'closed' });
    expect(await open().count(Book)).toBe(3);
  });

  it('never shows its password', () => {
    const repo = open({ auth: { username: 'ada', password: 'hunter2' } });
    expect(inspect(repo, { depth: 20 }) + JSON.stringify(repo)).not.toContain('hunter2');
  });

  it('knows every class that is loaded unless it is given schemas, and those that it has used', async () => {
    const listing = open({ schemas: [Book] });
    const insertLog = (repo) => repo.transaction((tx) => tx.insertOrThrow(new Log()));
    await expect(insertLog(listing)).rejects.toMatchObject({ code: 'undeclared_collection' });
    await insertLog(open({ schemas: undefined }));
    await listing.count(Log);
    await insertLog(listing);
    expect(await listing.count(Log)).toBe(2);
  });

  it('is closed by await using', async () => {
    {
      await using repo = open();
      await repo.count(Log);
    }
    await expect(repos[0].count(Log)).rejects.toMatchObject({ code: 'closed' });
  });

  it.each([[{ mode: 'auto' }], [{ schemas: Book }], [{ schemas: [undefined] }], [{ poolsize: 1 }]])(
    'refuses the options %j',
    (options) => {
      expect(() => open(options)).toThrow(expect.objectContaining({ code: 'invalid_options' }));
    },
  );
});
