import { from, matches, reflect, Repo } from 'arango-ecto';
import { MIGRATION_LOG, Migrator } from 'arango-ecto/migrate';
import { schemaOf } from 'arango-ecto/schema';
import fc from 'fast-check';
import { DIALECTS, evaluate, typeErrors } from './compile';
import { useProjects } from './harness';

const openProject = useProjects();
const sources = [];

// One program for all that the tests pulled, as starting the compiler is what takes the time.
afterAll(() => expect(typeErrors(sources)).toBe(''), 300_000);

async function seed(collections) {
  const project = await openProject();
  for (const [name, documents] of Object.entries(collections)) {
    const isEdge = documents.length > 0 && documents.every((document) => '_to' in document);
    await project.database.collections.create(name, { type: isEdge ? 'edge' : 'document' });
    if (documents.length > 0) await project.database.collection(name).insertMany(documents);
  }
  return project;
}

/** Pulls, and reads every document through the classes under both dialects. */
async function pull(project, flags = '') {
  const { code, stdout: source, stderr } = await project.cli(`pull --out - ${flags}`.trim());
  expect({ code, stderr: code === 0 ? '' : stderr }).toEqual({ code: 0, stderr: '' });
  sources.push(source);
  let classes;
  for (const dialect of Object.values(DIALECTS)) {
    classes = evaluate(source, dialect);
    await using repo = new Repo({ endpoints: project.url, database: project.name, schemas: classes.schemas });
    for (const target of classes.schemas.filter((it) => Object.getPrototypeOf(it) !== Function.prototype)) {
      const stored = await project.database.collection(reflect(target).collection).count();
      expect(await repo.all(target)).toHaveLength(stored);
    }
  }
  return { source, stderr, classes };
}

const repoOn = (project, { schemas }) => new Repo({ endpoints: project.url, database: project.name, schemas });
const differenceOf = (project, { schemas }) => new Migrator({ connection: project.database, schemas }).diff();
const typesOf = (target) =>
  Object.fromEntries(reflect(target).fields.flatMap((it) => (it.source[0] === '_' ? [] : [[it.source, it.type]])));

const point = { type: 'Point', coordinates: [7.68, 45.07] };
const line = {
  type: 'LineString',
  coordinates: [
    [7, 45],
    [8, 46],
  ],
};

const TYPES = [
  ['boolean', true, false],
  ['integer', 1, -2],
  ['float', 1, 2.5],
  ['float', 1, 2 ** 60],
  ['string', 'a', ''],
  ['date', '2024-01-31', '2024-02-29'],
  ['datetime', '2024-01-31', '2024-03-04T15:30:00+02:00'],
  ['string', '2024-01-31', '2023-02-29'],
  ['string', '2024-01-31', '2024-01-31\u0085'],
  ['string', '2024-03-04T15:30:00Z', '2024-04-31T15:30:00Z'],
  ['string', '2024-03-04T15:30:00Z', '0000-01-01T00:00:00+01:00'],
  ['json', '2024-03-04T15:30:00Z', 1709566200000],
  ['json', 1, '1'],
  ['json', ['a'], 'a'],
  ['json', { a: 1 }, [1]],
  ['json', null, null],
  ['string', null, 'a'],
  ['point', point, point],
  ['geojson', point, line],
  ['map', point, { lat: 1 }],
  ['map', { a: 1 }, point],
  ['map', { a: 1 }, { 2024: 1 }],
  ['map', { a: 1 }, { '': 1 }],
  ['map', {}, {}],
  ['embed', {}, { a: 1 }],
  ['string[]', [], ['a']],
  ['float[]', [1], [1, 1.5]],
  ['json[]', ['a'], ['a', null]],
  ['json[]', ['a'], [1]],
  ['embed[]', [{ a: 1 }], [{ a: 'text', b: [{ c: 1 }] }]],
  ['float[][]', [[1]], [[1], [0.5]]],
  ['map[][]', [[{ a: 1 }]], [[{ a: 'b' }]]],
];

it.each(['--sample 1000', '--sample 1'])('chooses the narrowest type that loads every value, with %s', async (flag) => {
  const collections = TYPES.map(([, ...values], at) => [`case${at}`, values.map((value) => ({ value }))]);
  const { classes } = await pull(await seed(Object.fromEntries(collections)), flag);
  expect(TYPES.map((_, at) => typesOf(classes[`Case${at}`]).value)).toEqual(TYPES.map(([type]) => type));
});

it('finds the one document beyond the sample that differs deep inside, unless told not to look', async () => {
  const usual = Array.from({ length: 30 }, (_, at) => ({ items: [{ size: { width: at } }] }));
  const project = await seed({ orders: [...usual, { items: [{ size: { width: 'wide' } }], note: 'rare' }] });
  const { classes } = await pull(project, '--sample 5');
  expect(typesOf(classes.OrderItemSize)).toEqual({ width: 'json' });
  expect(typesOf(classes.Order)).toEqual({ items: 'embed[]', note: 'string' });
  const trusting = evaluate((await project.cli('pull --out - --sample 5 --no-scan')).stdout);
  expect(typesOf(trusting.OrderItemSize)).toEqual({ width: 'integer' });
});

const ATTRIBUTES = [
  ...['id', 'idField', 'first name', 'firstName', 'first-name', 'first_name', '2fa', 'a.b', 'a[*]', '$edge', '$ref'],
  ...['constructor', '__proto__', 'toString', 'toJSON', 'then', 'prototype', 'from', 'to', 'name', '_type', '_'],
  ...['class', 'static', 'get', 'set', 'async', 'accessor', 'declare', 'readonly', 'new', 'arguments', 'await', 'in'],
  ...["it's", 'say "hi"', 'back\\slash', 'two\nlines', 'a\u2028b', '*/', '${x}', '`', 'größe', '名前', '😀', ' '],
];

it.each(['', '--camel-case'])('reads attributes of any name %s', async (flag) => {
  const values = Object.fromEntries(ATTRIBUTES.map((name) => [name, `in ${name}`]));
  const named = Object.fromEntries(Object.entries(values).filter(([name]) => /\p{L}/u.test(name)));
  const project = await seed({
    things: [{ ...values, _key: 'a', inner: { ...named, _id: 'x', _rev: 'y' } }, { '': 1 }],
    links: [{ ...values, _from: 'things/a', _to: 'things/a' }],
  });
  const { classes, stderr } = await pull(project, `--sample 1 ${flag}`);
  await using repo = repoOn(project, classes);
  const thing = await repo.getOrThrow(classes.Thing, 'a');
  for (const [instance, expected] of [
    [thing, values],
    [thing.inner, named],
    [await repo.one(classes.Links), values],
  ]) {
    const { fields } = reflect(instance.constructor);
    const loaded = Object.keys(expected).map((name) => instance[fields.find((it) => it.source === name).name]);
    expect(loaded).toEqual(Object.values(expected));
  }
  expect(thing).toMatchObject({ id: 'a', idField: 'in idField', firstName: 'in firstName' });
  expect('first_name' in thing).toBe(flag === '');
  expect(stderr).toContain('Left out the attribute "" of things');
});

it('gives every collection a class of its own name', async () => {
  const names = {
    ...{ Users: 'User', user: 'User2', users: 'User3', 'order-items': 'OrderItem', categories: 'Category' },
    ...{ addresses: 'Address', status: 'Status', people: 'Person', dates: 'DateDoc', objects: 'ObjectDoc' },
    ...{ schemas: 'SchemaDoc', docs: 'DocDoc', records: 'RecordDoc', symbols: 'SymbolDoc', class: 'Class' },
    ...{ "o'clock \\ */": 'OClock', 商品: '商品', '😀': 'Collection' },
  };
  const document = { at: '2024-03-04T15:30:00Z', extra: {} };
  const collections = Object.keys(names).map((name) => [name.replace('/', ''), [document]]);
  const { classes } = await pull(await seed(Object.fromEntries(collections)));
  expect(Object.values(names).map((name) => reflect(classes[name]).collection)).toEqual(collections.map(([it]) => it));
});

it('finds relations from the edges, and preloads over them', async () => {
  const edge = (_from, _to, more) => ({ _from, _to, ...more });
  const project = await seed({
    users: [{ _key: 'ada', likes: 3 }, { _key: 'bob' }],
    posts: [{ _key: 'p', title: 'Graphs' }],
    comments: [{ _key: 'c' }],
    users_posts: [edge('users/ada', 'posts/p')],
    follows: [edge('users/bob', 'users/ada', { since: '2024-03-04T15:30:00Z' })],
    likes: [edge('users/ada', 'posts/p'), edge('users/ada', 'comments/c'), edge('users/ada', 'gone/1')],
  });
  await project.database.collections.create('posts_comments', { type: 'edge' });
  await project.database.collections.create('mystery', { type: 'edge' });
  const { classes, stderr } = await pull(project, '--sample 1');
  await using repo = repoOn(project, classes);
  const preload = { posts: { users: true }, relatedLikes: true, incomingFollows: { $edge: classes.Follows } };
  const ada = await repo.one(from(classes.User).where({ id: 'ada' }).preload(preload));
  expect(ada).toMatchObject({ likes: 3, posts: [{ title: 'Graphs', users: [{ id: 'ada' }] }] });
  expect(ada.relatedLikes.map((it) => it.constructor.name).sort()).toEqual(['Comment', 'Post']);
  expect(ada.incomingFollows[0].$edge.since).toEqual(new Date('2024-03-04T15:30:00Z'));
  expect(schemaOf(classes.Post).relation('comments').edgeCollection).toBe('posts_comments');
  expect(stderr).toMatch(/likes reach gone.*which classes mystery joins.*posts_comments is empty/s);
  expect(await differenceOf(project, classes)).toEqual({ steps: [], notes: [] });
});

it('describes a database of edges alone', async () => {
  const { classes } = await pull(await seed({ links: [{ _from: 'a/1', _to: 'b/1' }] }));
  expect(reflect(classes.Links).kind).toBe('edge');
});

it('declares options, indexes, analyzers, views and graphs so that nothing is left to migrate', async () => {
  const place = { 'full name': 'Old Town', tags: ['old'], where: point, pair: [45, 7], lat: 45, lon: 7.5 };
  const more = { address: { 'zip code': '10100' }, rooms: [{ size: 1 }], embedding: [1, 0], body: 'walking tours' };
  const project = await seed({ places: [{ ...place, ...more, _key: 'a' }], lonely: [] });
  const { database } = project;
  await database.collections.create('tokens', {
    keyOptions: { type: 'uuid' },
    waitForSync: true,
    computedValues: [{ name: 'lower case', expression: 'RETURN LOWER(@doc.owner)', overwrite: false }],
    schema: { rule: { properties: { owner: { type: 'string' }, uses: { type: 'integer' } } }, level: 'new' },
  });
  await database.collection('tokens').indexes.create({ type: 'ttl', fields: ['expires'], expireAfter: 0 });
  const folding = { type: 'norm', properties: { locale: 'en', case: 'lower' } };
  const words = { type: 'delimiter', properties: { delimiter: ' ' } };
  await database.analyzers.create('folded', { type: 'pipeline', properties: { pipeline: [folding, words] } });
  await database.analyzers.create('shape', { type: 'geojson', properties: {} });
  for (const index of [
    { type: 'persistent', fields: ['full name'], unique: true, sparse: true },
    { type: 'persistent', fields: ['address.zip code', '_key'], storedValues: ['address.unseen'], name: 'by_zip' },
    { type: 'persistent', fields: ['tags[*]'], deduplicate: false },
    { type: 'persistent', fields: ['rooms[*].size', 'never.seen'] },
    { type: 'geo', fields: ['where'], geoJson: true },
    { type: 'geo', fields: ['pair'] },
    { type: 'geo', fields: ['lat', 'lon'] },
    { type: 'mdi-prefixed', fields: ['lat', 'lon'], prefixFields: ['full name'], fieldValueTypes: 'double' },
    { type: 'vector', fields: ['embedding'], params: { metric: 'cosine', dimension: 2, nLists: 1 } },
    {
      type: 'inverted',
      name: 'words',
      fields: [{ name: 'body', analyzer: 'text_en' }, 'tags[*]', { name: 'rooms.size', searchField: true }],
      primarySort: { fields: [{ field: 'full name', direction: 'desc' }] },
    },
  ]) {
    await database.collection('places').indexes.create(index);
  }
  const fields = { 'full name': { analyzers: ['folded'] }, address: { fields: { 'zip code': {} } } };
  await database.views.create('place', {
    links: {
      places: { fields: { ...fields, where: { analyzers: ['shape'] }, unseen: {} }, storeValues: 'id' },
      tokens: { includeAllFields: true },
    },
    primarySort: [{ field: 'full name', direction: 'asc' }],
    storedValues: [{ fields: ['lat'], compression: 'none' }],
  });
  await database.views.create('texts', { type: 'search-alias', indexes: [{ collection: 'places', index: 'words' }] });
  const edgeDefinitions = [{ collection: 'roads', from: ['places'], to: ['places', 'tokens'] }];
  await database.graphs.create('map', { edgeDefinitions, orphanCollections: ['lonely'] });

  const { classes, stderr } = await pull(project);
  expect(stderr).toBe('');
  expect(classes.schemas.map(({ name }) => name).join(' ')).toBe('Lonely Place Roads Token PlaceView Texts MapGraph');
  expect(typesOf(classes.Token)).toEqual({ expires: 'json', 'lower case': 'json', owner: 'string', uses: 'integer' });
  expect(await differenceOf(project, classes)).toEqual({ steps: [], notes: [] });
  await using repo = repoOn(project, classes);
  await repo.syncView(classes.Texts);
  const found = await repo.all(from(classes.Texts).search((it) => matches(it.body, 'walk')));
  expect(found).toMatchObject([{ fullName: 'Old Town', embedding: [1, 0] }]);
});

it('leaves out what no decorator can say, and says so', async () => {
  const project = await seed({ events: [{ at: 'soon', parts: [{ n: 1 }], title: 'x' }], others: [] });
  const { database } = project;
  await database.collection('events').indexes.create({ type: 'ttl', name: 'expiry', fields: ['at'], expireAfter: 9 });
  await database.collection('events').indexes.create({ type: 'persistent', name: 'flat', fields: ['parts.n'] });
  await database.collection('events').indexes.create({ type: 'persistent', name: 'deep', fields: ['title.en'] });
  await database.views.create('unlinked');
  await database.views.create('wide', { links: { others: { includeAllFields: true } } });
  const { classes, stderr, source } = await pull(project, 'events');
  expect(classes.schemas).toEqual([classes.Event]);
  expect(reflect(classes.Event).indexes).toEqual([]);
  for (const text of [stderr, source]) expect(text).toMatch(/index expiry.*index flat.*index deep.*unlinked.*wide/s);
});

it('loads whatever documents hold, and finds the same types from any size of sample', async () => {
  const key = fc.oneof(
    { arbitrary: fc.constantFrom('a', 'b'), weight: 6 },
    fc.constantFrom(...ATTRIBUTES),
    fc.string(),
  );
  const leaf = fc.constantFrom(...TYPES.flatMap(([, ...values]) => values));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, leaf, fc.array(tie('value'), { maxLength: 2 }), tie('object')),
    object: fc.dictionary(key, tie('value'), { maxKeys: 3 }),
  }));
  const documents = fc.array(fc.dictionary(key, value, { maxKeys: 4 }), { minLength: 2, maxLength: 5 });
  const collections = fc.sample(documents, { seed: 7, numRuns: 60 }).map((it, at) => [`c${at}`, it]);
  const project = await seed(Object.fromEntries(collections));
  const { source } = await pull(project, '--sample 1');
  expect(source).toBe((await project.cli('pull --out -')).stdout);
});

it('stops at a depth and a width that a person can read', async () => {
  const deep = Array.from({ length: 40 }).reduce((inner) => ({ a: [inner] }), 1);
  const wide = Object.fromEntries(Array.from({ length: 700 }, (_, at) => [`k${at}`, at]));
  const { classes } = await pull(await seed({ odds: [{ deep, wide, ...wide }, {}] }), '--sample 1');
  expect(typesOf(classes.Odd)).toMatchObject({ deep: 'embed', wide: 'map', k699: 'integer' });
  expect(Object.keys(classes).length).toBeLessThan(8);
});

describe('the file', () => {
  it('has no class for the log of migrations, and is replaced only with --force', async () => {
    const project = await seed({ users: [], [MIGRATION_LOG]: [] });
    expect((await project.cli('pull')).stdout).toBe('Wrote src/pulled.ts: 1 collection, 0 views, 0 graphs\n');
    project.write('src/pulled.ts', 'mine');
    expect(await project.cli('pull')).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
    expect(project.read('src/pulled.ts')).toBe('mine');
    await project.cli('pull --force');
    expect(project.read('src/pulled.ts')).toContain('export class User extends Doc {}');
  });

  it('goes into a folder as index.ts', async () => {
    const project = await seed({ users: [] });
    await project.cli('pull --out models');
    expect(project.list('models')).toEqual(['index.ts']);
  });

  it('is not written for an empty database or a misspelt collection', async () => {
    const project = await seed({});
    expect((await project.cli('pull')).stderr).toContain('has no collections');
    await project.database.collections.create('users');
    expect((await project.cli('pull usres')).stderr).toContain('Did you mean "users"?');
    expect(project.list()).not.toContain('src');
  });
});
