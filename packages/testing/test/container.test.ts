import { createTestDatabase, startTestServer } from 'arango-ecto/testing';
import { docker } from './fake-testcontainers';
import { schemas, User } from './schemas';

jest.mock('testcontainers', () => require('./fake-testcontainers'));

beforeEach(docker.reset);

it('starts ArangoDB 3.12, waits for a login to work, and stops it once', async () => {
  const db = await createTestDatabase({ container: true, schemas });
  expect(await db.repo.count(User)).toBe(0);
  await Promise.all([db.close(), db.close()]);
  const { password } = db.options.auth;
  expect(password).toHaveLength(32);
  expect(docker.containers).toMatchObject([
    { image: 'arangodb:3.12', port: 8529, wait: { path: '/_api/version', username: 'root', password }, stops: 1 },
  ]);
});

const VECTORS = ['--experimental-vector-index=true'];

it.each([
  [{}, VECTORS],
  [{ image: 'arangodb:3.12.4' }, VECTORS],
  [{ image: 'registry.example:5000/arangodb/enterprise:3.12.10.1@sha256:ab' }, VECTORS],
  [{ image: 'arangodb:3.12.3' }, []],
  [{ image: 'arangodb:3.11' }, []],
  [{ image: 'arangodb:4.0' }, []],
  [{ args: ['--query.require-with=true'] }, ['--query.require-with=true']],
])('for %j passes arangod %j', async (container, args) => {
  await (await startTestServer({ container })).close();
  expect(docker.containers[0].command).toEqual(['arangod', ...args]);
});

it('stops the container if the database cannot be made', async () => {
  await expect(createTestDatabase({ container: true, poolSize: -1 })).rejects.toThrow('poolSize');
  expect(docker.containers).toMatchObject([{ stops: 1 }]);
});

it('explains a missing Docker, a container that does not start and a wrong option', async () => {
  await expect(createTestDatabase({ container: { image: 'missing:1' } })).rejects.toMatchObject({
    code: 'container_failed',
    message: expect.stringContaining('missing:1 did not start (pull access denied)'),
  });
  await expect(createTestDatabase({ container: { imge: 'x' } })).rejects.toThrow('Did you mean "image"?');
  docker.isRunning = false;
  await expect(createTestDatabase({ container: true })).rejects.toMatchObject({
    code: 'docker_unavailable',
    message: expect.stringContaining('Start Docker'),
  });
});

it('explains a missing peer', async () => {
  jest.resetModules();
  jest.doMock('testcontainers', () => {
    throw Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' });
  });
  await expect(require('arango-ecto/testing').createTestDatabase({ container: true })).rejects.toMatchObject({
    code: 'missing_peer',
    message: expect.stringContaining('npm install --save-dev testcontainers'),
  });
});
