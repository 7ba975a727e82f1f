import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { dumpDocument, loadDocument, reflect, schemaOf, viewOf } from 'arango-ecto/schema';
import { instanceToInstance, instanceToPlain, plainToInstance } from 'class-transformer';
import ts from 'typescript';
import { mistake } from './support';

const LEGACY = { experimentalDecorators: true };
const WITH_METADATA = { ...LEGACY, emitDecoratorMetadata: true };

function compile(fixture, options) {
  const source = readFileSync(path.join(__dirname, 'fixtures', fixture), 'utf8');
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, strict: true, ...options };
  const exported = {};
  new Function('require', 'exports', ts.transpileModule(source, { compilerOptions }).outputText)(require, exported);
  return exported;
}

const document = {
  _key: '1',
  _id: 'users/1',
  _rev: 'r',
  insertedAt: '2024-03-04T00:00:00.000Z',
  first_name: 'Ada',
  views: '9007199254740993',
  passwordHash: 'SECRET',
  address: { city: 'Turin', doorCode: 'SECRET' },
};

describe.each([
  ['standard decorators', {}],
  ['legacy decorators', LEGACY],
  ['legacy decorators with metadata', WITH_METADATA],
  ['legacy decorators without defined fields', { ...WITH_METADATA, useDefineForClassFields: false }],
])('%s', (_, options) => {
  const fresh = () => compile('blog.ts', options);

  it('describe the same classes', () => {
    const { User, Post, Search } = fresh();
    expect(
      reflect(User)
        .fields.map((field) => field.source)
        .join(' '),
    ).toBe('_key _id _rev insertedAt first_name karma views meta passwordHash address earlier');
    expect(reflect(User).indexes.map((index) => index.name)).toEqual(['idx_first_name_unique', 'idx_karma']);
    expect(reflect(Post).relations).toMatchObject([{ kind: 'incoming', edge: 'wrote', targets: [User] }]);
    expect(viewOf(Search).definition.links).toEqual({ posts: { fields: { title: {} } } });
  });

  it('load and dump alike', () => {
    const schema = schemaOf(fresh().User);
    const { _id, _rev, address, ...same } = document;
    expect(dumpDocument(schema, loadDocument(schema, document))).toEqual({
      ...same,
      karma: 1,
      meta: null,
      address: { ...address, since: null },
      earlier: [],
    });
  });

  it('keep hidden fields out of JSON and instanceToPlain', () => {
    const user = loadDocument(schemaOf(fresh().User), { ...document, meta: { constructor: 1 } });
    const shown = {
      id: '1',
      _id: 'users/1',
      _rev: 'r',
      name: 'Ada',
      karma: 1,
      address: { city: 'Turin', since: null },
      earlier: [],
    };
    expect(JSON.parse(JSON.stringify(user))).toEqual({
      ...shown,
      insertedAt: document.insertedAt,
      views: document.views,
      meta: { constructor: 1 },
    });
    expect(instanceToPlain(Object.assign(user, { meta: { a: 1 } }))).toEqual({
      ...shown,
      insertedAt: user.insertedAt,
      views: user.views,
      meta: { a: 1 },
    });
  });

  it('keep redacted values out of inspect, even before a class is first used', () => {
    const { User, Address } = fresh();
    const address = Object.assign(new Address(), { city: 'Turin', doorCode: 'SECRET' });
    const user = Object.assign(new User(), { passwordHash: 'SECRET', earlier: [address] });
    user.meta = { user };
    expect(JSON.stringify(address)).toBe('{"city":"Turin"}');
    const text = inspect(user, { depth: null });
    expect(text).toMatch(/User \{.*passwordHash: '\[redacted\]'.*Address \{.*Turin/s);
    expect(text).toContain('user: [Circular]');
    expect(text).not.toContain('SECRET');
  });

  it('revive nested instances with plainToInstance', () => {
    const { User, Post, Address, Wrote } = fresh();
    const plain = {
      name: 'Ada',
      insertedAt: document.insertedAt,
      views: '5',
      passwordHash: 'h',
      earlier: [{ city: 'Turin' }],
      posts: [{ title: 'a', author: { name: 'Bob' }, $edge: { at: document.insertedAt } }],
    };
    for (const user of [plainToInstance(User, plain), instanceToInstance(plainToInstance(User, plain))]) {
      const [post] = user.posts;
      expect([user, user.earlier[0], post, post.author, post.$edge].map((it) => it.constructor)).toEqual([
        User,
        Address,
        Post,
        User,
        Wrote,
      ]);
      expect([user.insertedAt.getTime(), user.views, user.passwordHash]).toEqual([
        Date.parse(document.insertedAt),
        5n,
        'h',
      ]);
    }
    expect(plainToInstance(Wrote, { from: { _id: 'users/1' } }).from).toBeInstanceOf(User);
  });
});

describe('a bare @Field()', () => {
  it('takes its type from the emitted metadata', () => {
    const { Bare, Vague } = compile('legacy.ts', WITH_METADATA);
    expect(reflect(Bare).fields.map(({ source, type }) => `${source} ${type}`)).toEqual([
      'text string',
      'n float',
      'flag boolean',
      'at datetime',
    ]);
    expect(() => reflect(Vague)).toThrow(mistake(/Vague.tags: a bare @Field/));
  });

  it('shows the explicit form where there is none', () => {
    expect(() => reflect(compile('legacy.ts', LEGACY).Bare)).toThrow(mistake(/Bare.text: .*@Field\('string'\)/));
  });
});

describe.each([[LEGACY], [WITH_METADATA]])("class-transformer's own decorators with %j", (options) => {
  const { Account, Wallet } = compile('legacy.ts', options);
  const card = { number: '12345678', pin: '0000' };

  it('are honoured when serialising, and never in storage', () => {
    const stored = { name: 'Ada', note: 'n', token: 't', cents: '5', meta: { a: 1 }, card };
    const account = loadDocument(schemaOf(Account), { _key: '1', ...stored });
    expect(JSON.parse(JSON.stringify(account))).toEqual({
      id: '1',
      _id: null,
      _rev: null,
      display_name: 'Ada',
      shout: 'ADA',
      cents: '5',
      meta: { a: 1 },
      card: { number: '5678' },
    });
    expect(dumpDocument(schemaOf(Account), account)).toEqual({ _key: '1', ...stored });
  });

  it('are honoured in an embed of a class that has none', () => {
    expect(JSON.parse(JSON.stringify(loadDocument(schemaOf(Wallet), { card }))).card).toEqual({ number: '5678' });
  });
});

it('holds the type assertions under legacy decorators too', () => {
  const root = path.join(__dirname, '../../..');
  const folder = path.join(__dirname, '../typings');
  const files = readdirSync(folder).map((name) => path.join(folder, name));
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const options = { ...ts.parseJsonConfigFileContent(config, ts.sys, root).options, ...LEGACY };
  const program = ts.createProgram(files, options);
  const problems = files.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
}, 120_000);
