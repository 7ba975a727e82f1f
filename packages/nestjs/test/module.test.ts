import { inspect } from 'node:util';
import { Controller, Module, Post, UnprocessableEntityException } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { cast, Doc, Field, InvalidChangesetError, Repo, Schema } from 'arango-ecto';
import { ArangoEctoModule, ChangesetExceptionFilter, getRepoToken, InjectRepo } from 'arango-ecto/nestjs';
import { createTestDatabase } from 'arango-ecto/testing';

@Schema('notes')
class Note extends Doc {
  @Field('string') text;
}

const blankNote = () => cast(new Note(), {}, ['text']).validateRequired(['text']);

// The tests are compiled with standard decorators, so they apply Nest's by hand.
function moduleOf(metadata) {
  class Feature {}
  Module(metadata)(Feature);
  return Feature;
}

let main, other;
const started = [];

async function start(metadata, adjust = (builder) => builder) {
  const compiled = await adjust(Test.createTestingModule(metadata)).compile();
  started.push(compiled.createNestApplication({ logger: false }));
  return started.at(-1).init();
}

beforeAll(async () => {
  [main, other] = await Promise.all([createTestDatabase(), createTestDatabase()]);
});
afterEach(() => Promise.allSettled(started.splice(0).map((app) => app.close())));
afterAll(() => Promise.all([main.close(), other.close()]));

it('injects the default and a named connection into any module', async () => {
  class Service {
    constructor(readonly first) {}
  }
  InjectRepo()(Service, undefined, 0);
  InjectRepo('other')(Service.prototype, 'second');
  const app = await start({
    imports: [
      ArangoEctoModule.forRoot(main.options),
      ArangoEctoModule.forRoot({ ...other.options, name: 'other' }),
      moduleOf({ providers: [Service] }),
    ],
  });
  const { first, second } = app.get(Service);
  expect([first.database.name, second.database.name]).toEqual([main.name, other.name]);
  expect(app.get(Repo)).toBe(first);
  expect(await second.count(Note)).toBe(0);
});

describe('forRootAsync', () => {
  class Settings {
    createRepoOptions = async () => other.options;
  }
  const imports = [moduleOf({ providers: [Settings], exports: [Settings] })];

  it.each(
    Object.entries({
      useFactory: { imports, inject: [Settings], useFactory: (settings) => settings.createRepoOptions() },
      useClass: { useClass: Settings },
      useExisting: { imports, useExisting: Settings },
    }),
  )('takes %s', async (name, options) => {
    const app = await start({ imports: [ArangoEctoModule.forRootAsync({ ...options, name })] });
    expect(app.get(getRepoToken(name)).database.name).toBe(other.name);
  });

  it.each([
    [{}, 'give exactly one of'],
    [{ useClass: Settings, useFactory: () => ({}) }, 'give exactly one of'],
    [{ useFactory: () => ({}), injects: [] }, 'Did you mean "inject"?'],
    [{ useFactory: () => ({}), name: '' }, 'The name of a connection'],
    [{ useFactory: () => undefined }, "must return the repo's options"],
    [{ useFactory: () => ({ name: 'a' }) }, 'put `name` beside the factory'],
    [{ useFactory: () => ({ mode: 'auto' }) }, 'mode must be'],
  ])('refuses mistake %#', async (options, text) => {
    await expect(async () => start({ imports: [ArangoEctoModule.forRootAsync(options)] })).rejects.toThrow(text);
  });
});

it('refuses two connections of one name', async () => {
  const imports = [main, other].map(({ options }) => ArangoEctoModule.forRoot(options));
  await expect(start({ imports })).rejects.toMatchObject({ code: 'duplicate_connection' });
});

it("keeps the password out of the module's metadata", () => {
  const printed = inspect(ArangoEctoModule.forRoot(main.options), { depth: Infinity });
  expect(printed).not.toContain(main.options.auth.password);
});

it('closes the repo at shutdown, after the hooks of other providers', async () => {
  const counts = [];
  function useFactory(repo) {
    const count = async () => counts.push(await repo.count(Note));
    return { onModuleDestroy: count, beforeApplicationShutdown: count, onApplicationShutdown: count };
  }
  const worker = moduleOf({ providers: [{ provide: 'worker', inject: [Repo], useFactory }] });
  const app = await start({ imports: [worker, ArangoEctoModule.forRoot(main.options)] });
  await app.close();
  expect(counts).toEqual([0, 0, 0]);
  await expect(app.get(Repo).count(Note)).rejects.toMatchObject({ code: 'closed' });
});

it('leaves open a repo that a test put in its place', async () => {
  const app = await start({ imports: [ArangoEctoModule.forRoot(other.options)] }, (builder) =>
    builder.overrideProvider(Repo).useValue(main.repo),
  );
  expect(app.get(Repo)).toBe(main.repo);
  await app.close();
  expect(await main.repo.count(Note)).toBe(0);
});

describe('the filter', () => {
  async function answerTo(handler) {
    class Notes {}
    const descriptor = { value: handler };
    Post()(Object.defineProperty(Notes.prototype, 'create', descriptor), 'create', descriptor);
    Controller()(Notes);
    const app = await start({
      controllers: [Notes],
      providers: [{ provide: APP_FILTER, useClass: ChangesetExceptionFilter }],
    });
    await app.listen(0, '127.0.0.1');
    const response = await fetch(await app.getUrl(), { method: 'POST' });
    return [response.status, await response.json()];
  }

  it('answers an invalid changeset with a 422', async () => {
    const errors = { text: ["can't be blank"] };
    expect(await answerTo(() => main.repo.insertOrThrow(blankNote()))).toEqual([
      422,
      { statusCode: 422, error: 'Unprocessable Entity', message: 'Validation failed', errors },
    ]);
  });

  it('leaves other errors to Nest', async () => {
    expect((await answerTo(() => main.repo.insertOrThrow('no changeset')))[0]).toBe(500);
  });

  it('throws an exception where there is no HTTP response', () => {
    const error = new InvalidChangesetError('insert', blankNote());
    const inResolver = () => new ChangesetExceptionFilter().catch(error, { getType: () => 'graphql' });
    expect(inResolver).toThrow(UnprocessableEntityException);
  });
});
