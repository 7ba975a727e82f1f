import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { createMigration, type GenerateOptions, type SchemaList } from 'arango-ecto/migrate';
import { from, graph } from 'arango-ecto/query';
import { Repo } from 'arango-ecto/repo';
import { Doc, Field, Index, Link, Schema, vector, View } from 'arango-ecto/schema';
import { testSince } from '../../../scripts/test/server';
import { blog } from './blog';
import { useDatabase } from './support';

const t = useDatabase();
const EMPTY = { steps: [], notes: [] };

/** Generates and applies a migration, and checks that nothing is left to generate. */
async function converge(schemas: SchemaList, options?: GenerateOptions) {
  const migrator = t.migrator({ schemas });
  const generated = await migrator.generate('next', options);
  await migrator.migrate();
  const files = readdirSync(t.folder);
  expect(await migrator.generate('again', options)).toMatchObject({ steps: [], path: undefined, source: undefined });
  expect(readdirSync(t.folder)).toEqual(files);
  return generated;
}

test('the first migration creates everything, and its rollback removes it', async () => {
  const { steps } = await converge(blog());
  expect(steps).toHaveLength(14);
  const migrator = t.migrator({ schemas: blog() });
  expect(await migrator.status()).toMatchObject({ drift: false, difference: EMPTY });
  await migrator.rollback();
  expect((await migrator.diff()).steps).toEqual(steps);
});

test('the file reads like one written by hand', async () => {
  @Schema('users')
  @Index(['email'], { unique: true })
  class User extends Doc {
    @Field('string') email!: string;
  }
  const { path } = await t.migrator({ schemas: [User] }).generate('CreateUsers');
  expect(basename(path!)).toMatch(/^\d{14}_create_users\.ts$/);
  expect(readFileSync(path!, 'utf8')).toBe(`import type { Migration } from 'arango-ecto/migrate';

export function change(m: Migration): void {
  m.createCollection('users');
  m.createIndex('users', {
    name: 'idx_email_unique',
    type: 'persistent',
    fields: ['email'],
    unique: true,
  });
}
`);
});

test.each([
  [{ commit: 200 }, ['alter view people: commitIntervalMsec']],
  [{ bio: true }, ['alter collection users: schema', 'alter view people: links']],
  [{ likes: true }, ['alter graph social']],
  [{ ttl: 120 }, ['drop index idx_expires_ttl on posts', 'create index idx_expires_ttl on posts']],
  [{ direction: 'desc' }, ['drop view people', 'create view people']],
  [
    { letterCase: 'upper' },
    [
      ...['drop view articles', 'drop view people', 'drop index words on posts', 'drop analyzer folded'],
      ...['create analyzer folded', 'create index words on posts', 'create view articles', 'create view people'],
    ],
  ],
])('the change %j is migrated and rolled back, and the documents stay', async (change, expected) => {
  await converge(blog());
  await t.db.collection('users').insert({ mail: 'Ada@example.com', bio: '' });
  expect((await t.migrator({ schemas: blog(change) }).status()).drift).toBe(true);
  expect((await converge(blog(change))).steps).toEqual(expected);
  await t.migrator().rollback();
  expect(await t.migrator({ schemas: blog() }).diff()).toEqual(EMPTY);
  expect(await t.db.collection('users').count()).toBe(1);
});

test('a database made by dynamic mode is up to date, and can adopt a first migration', async () => {
  const schemas = blog();
  await using repo = new Repo({ ...t.options, mode: 'dynamic' });
  await repo.all(from(schemas.People));
  await repo.all(from(schemas.Articles));
  await repo.all(from(graph(1, 'outbound', 'users/1', schemas.Social)));
  const migrator = t.migrator({ connection: repo, schemas });
  expect(await migrator.status()).toMatchObject({ drift: false, difference: EMPTY });
  expect((await migrator.generate('first', { fromEmpty: true })).steps).toHaveLength(14);
  await migrator.migrate();
  await migrator.rollback();
  expect(await migrator.diff()).toEqual(EMPTY);
});

test('nothing is dropped unless asked, and a rollback brings the structure back', async () => {
  @Schema('users')
  class User extends Doc {}
  await converge(blog());
  const migrator = t.migrator({ schemas: [User] });
  const { difference, drift } = await migrator.status();
  expect({ drift, steps: difference!.steps }).toEqual({ drift: false, steps: [] });
  expect(difference!.notes).toContainEqual({
    kind: 'extra',
    message: 'No class describes the collection posts. It is kept.',
  });

  expect((await converge([User], { drop: true })).source).toContain('// This deletes its documents.');
  expect(await t.collections()).toEqual(['users']);
  expect(await migrator.diff()).toEqual(EMPTY);
  await migrator.rollback();
  expect(await t.migrator({ schemas: blog() }).diff()).toEqual(EMPTY);
});

test('a view and an index that no class describes survive the rebuilding of their analyzer', async () => {
  await converge(blog());
  await t.db.collection('users').indexes.create({ type: 'inverted', name: 'own', fields: ['bio'], analyzer: 'folded' });
  await t.db.views.create('mine', { type: 'search-alias', indexes: [{ collection: 'users', index: 'own' }] });
  const { source } = await converge(blog({ letterCase: 'none' }));
  expect(source).not.toContain(t.db.name);
  expect(await t.db.views.get('mine')).toMatchObject({ indexes: [{ collection: 'users', index: 'own' }] });
});

test('an analyzer that a class only names is not dropped', async () => {
  await t.db.analyzers.create('theirs', { type: 'identity' });
  const { User } = blog();
  @View('plain')
  class Plain {
    @Link(User, { fields: { bio: { analyzers: ['theirs'] } } }) user!: InstanceType<typeof User>;
  }
  expect((await converge([Plain], { drop: true })).steps).not.toContain('drop analyzer theirs');
});

test('an equal index under another name counts', async () => {
  @Schema('users')
  @Index(['email'])
  @Index(['email'], { name: 'twin' })
  class User extends Doc {
    @Field('string') email!: string;
  }
  await t.db.collections.create('users');
  await t.db.collection('users').indexes.create({ type: 'persistent', fields: ['email'] });
  expect(await t.migrator({ schemas: [User] }).diff({ drop: true })).toEqual(EMPTY);
});

test('what a collection cannot change is explained, and is drift', async () => {
  @Schema('users', { keyOptions: { type: 'uuid' } })
  class User extends Doc {}
  await t.db.collections.create('users');
  const migrator = t.migrator({ schemas: [User] });
  expect(await migrator.generate('keys', { drop: true })).toMatchObject({
    path: undefined,
    notes: [
      { kind: 'immutable', message: expect.stringContaining('where its class has {"keyOptions":{"type":"uuid"}}') },
    ],
  });
  expect((await migrator.status()).drift).toBe(true);
});

testSince('3.12.4')('a vector index waits for its documents, in the difference and in a fresh database', async () => {
  @Schema('notes')
  @Index(['embedding'], { type: 'vector', metric: 'cosine', nLists: 2 })
  class Note extends Doc {
    @Field(vector(2)) embedding!: number[];
  }
  const fill = () => t.db.collection('notes').insertMany([{ embedding: [1, 0] }, { embedding: [0, 1] }]);
  const migrator = t.migrator({ schemas: [Note] });
  const first = await converge([Note]);
  expect(first.notes).toEqual([
    { kind: 'postponed', message: expect.stringContaining('needs 2 (nLists) where there are 0') },
  ]);
  expect(first.source).toContain('// The vector index idx_embedding_vector on notes cannot be built yet');
  expect((await migrator.status()).drift).toBe(false);
  await fill();
  expect((await converge([Note])).steps).toEqual(['create index idx_embedding_vector on notes']);

  await migrator.rollback({ all: true });
  expect((await migrator.migrate()).warnings).toEqual([expect.stringContaining('Migrate again once they are stored')]);
  expect((await migrator.rollback()).warnings).toEqual([]);
  expect((await migrator.migrate({ to: basename(first.path!, '.ts') })).warnings).toEqual([]);
  await migrator.migrate();
  await fill();
  expect((await migrator.migrate()).warnings).toEqual([]);
  expect(await t.indexes('notes')).toEqual(['idx_embedding_vector']);
});

test('any name stays text in the generated file', async () => {
  const odd = "it's `${process.exit(1)}` \\ \u2028 */";
  const name = odd.replace('/', '');
  @Schema(name, { schema: { message: `${odd}\n"` } })
  @Index(['embedding'], { type: 'vector', metric: 'l2', nLists: 1 })
  class Odd extends Doc {
    @Field('string', { source: odd }) text!: string;
    @Field(vector(2)) embedding!: number[];
  }
  const { source } = await converge([Odd]);
  expect(source).not.toContain('\u2028');
  expect(await t.db.collections.get(name)).toMatchObject({
    schema: { message: `${odd}\n"`, rule: { properties: { [odd]: {} } } },
  });
});

test('generating waits for pending migrations, and a dry run writes no file', async () => {
  const migrator = t.migrator({ schemas: blog() });
  expect(await migrator.generate('x', { dryRun: true })).toMatchObject({ path: undefined, source: expect.any(String) });
  expect(readdirSync(t.folder)).toEqual([]);
  await createMigration(t.folder, 'by hand');
  await expect(migrator.generate('x')).rejects.toMatchObject({ code: 'migrations_pending' });
});
