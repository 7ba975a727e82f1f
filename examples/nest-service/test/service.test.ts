// Nest needs legacy decorators, which the other tests are not compiled with, so the service runs as its own process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Migrator } from 'arango-ecto/migrate';
import { createTestDatabase, defineFactory, startFaultProxy } from 'arango-ecto/testing';
import { Author, Book, schemas } from '../src/schemas';

const folder = path.join(__dirname, '..');
const migrations = path.join(folder, 'migrations');
const authors = defineFactory(Author, (n) => ({ name: `Author ${n}`, email: `author${n}@example.com` }));
const books = defineFactory(Book, (n) => ({ title: `Book ${n}` }));

let db, proxy, service, exited, url;
let output = '';

async function until(condition) {
  while (!condition()) {
    if (service.exitCode !== null) throw new Error(`The service has ended:\n${output}`);
    await sleep(10);
  }
  return condition();
}

async function call(method, route, body?) {
  const headers = { connection: 'close', ...(body && { 'content-type': 'application/json' }) };
  const response = await fetch(url + route, { method, headers, body: JSON.stringify(body) });
  const text = await response.text();
  return { status: response.status, body: text && JSON.parse(text) };
}

beforeAll(async () => {
  db = await createTestDatabase({ migrations, schemas });
  const { endpoints, auth } = db.options;
  proxy = await startFaultProxy(endpoints);
  const login = { ARANGO_USER: auth.username, ARANGO_PASSWORD: auth.password };
  service = spawn(process.execPath, ['--import', 'tsx', 'src/main.ts'], {
    cwd: folder,
    env: { ...process.env, ...login, ARANGO_URL: proxy.url, ARANGO_DATABASE: db.name, PORT: '0' },
  });
  exited = once(service, 'exit');
  for (const stream of [service.stdout, service.stderr]) stream.on('data', (chunk) => (output += chunk));
  [, url] = await until(() => /Listening on (http:[/\d.:]+)/.exec(output));
});

beforeEach(() => db.truncate());

afterAll(async () => {
  service.kill();
  await exited;
  await proxy.close();
  await db.close();
});

it('has migrations that match its classes', async () => {
  expect(await new Migrator({ connection: db.repo, schemas, migrations }).status()).toMatchObject({ drift: false });
});

it('creates an author with books, and shows the email nowhere', async () => {
  const params = { name: 'Ada', email: 'ada@example.com', books: [{ title: 'Notes', year: '1843' }] };
  const created = await call('POST', '/authors', params);
  expect(created.status).toBe(201);
  expect((await call('POST', `/authors/${created.body.id}/books`, { title: 'Letters' })).status).toBe(201);

  const { body } = await call('GET', `/authors/${created.body.id}`);
  expect(body).toMatchObject({ name: 'Ada', books: [{ title: 'Letters' }, { title: 'Notes', year: 1843 }] });
  await until(() => output.includes(`insert ${db.name}/authors`));
  expect(JSON.stringify([created, body]) + output).not.toContain(params.email);
});

it('answers invalid input with a 422, and writes nothing', async () => {
  expect(await call('POST', '/authors', { email: 'ada', books: [{ title: 'Notes', year: 'soon' }] })).toMatchObject({
    status: 422,
    body: {
      errors: {
        name: ["can't be blank"],
        email: ['has invalid format'],
        'books.0.year': [expect.stringContaining('whole number')],
      },
    },
  });
  expect((await call('POST', '/authors')).status).toBe(422);
  expect((await call('POST', '/authors', [1])).status).toBe(422);
  expect([await db.repo.count(Author), await db.repo.count(Book)]).toEqual([0, 0]);
});

it('answers an email that is taken with a 422', async () => {
  const { email } = await authors.insert(db.repo);
  const { status, body } = await call('POST', '/authors', authors.values({ email }));
  expect([status, body.errors]).toEqual([422, { email: ['has already been taken'] }]);
});

it('lists, updates and deletes', async () => {
  const { id } = await authors.insert(db.repo, { name: 'Zoe', books: books.buildList(2) });
  await authors.insert(db.repo, { name: 'Bob' });
  expect((await call('PATCH', `/authors/${id}`, { name: 'Ada' })).status).toBe(200);
  expect((await call('GET', '/authors')).body.rows.map(({ name }) => name)).toEqual(['Ada', 'Bob']);
  expect((await call('GET', '/authors?page=0')).status).toBe(400);
  expect((await call('DELETE', `/authors/${id}`)).status).toBe(204);
  expect((await call('GET', `/authors/${id}`)).status).toBe(404);
  expect(await db.repo.count(Book)).toBe(0);
});

// Last, since it ends the service.
it('finishes a running request when it is told to stop', async () => {
  const { id } = await authors.insert(db.repo);
  const requestsBefore = proxy.requests.length;
  proxy.inject({ type: 'delay', milliseconds: 300 });
  const running = call('POST', `/authors/${id}/books`, { title: 'Last words' });
  await until(() => proxy.requests.length > requestsBefore);
  service.kill('SIGTERM');
  expect((await running).status).toBe(201);
  await exited;
  expect(await db.repo.count(Book)).toBe(1);
});
