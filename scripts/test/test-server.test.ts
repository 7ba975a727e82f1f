import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { startEmbedded } from 'arango-ecto/embedded';
import { docker } from '../../packages/testing/test/fake-testcontainers';
import { testOnServer } from '../test-server';

jest.mock('testcontainers', () => require('../../packages/testing/test/fake-testcontainers'));
jest.mock('node:child_process');

let printed;
const jestEndsWith = (code) =>
  jest.mocked(spawn).mockImplementation(() => {
    const child = new EventEmitter();
    setImmediate(() => child.emit('exit', code));
    return child;
  });

beforeEach(() => {
  docker.reset();
  printed = [];
  for (const method of ['log', 'error']) jest.spyOn(console, method).mockImplementation((line) => printed.push(line));
});
afterEach(() => jest.resetAllMocks());

it('hands the server at ARANGO_URL to jest, and prints no password', async () => {
  const engine = await startEmbedded({ rootPassword: 'hunter2' });
  jestEndsWith(0);
  const ARANGO_URL = engine.url.replace('http://', 'tcp://root:hunter2@');
  expect(await testOnServer(['-i'], { ARANGO_URL, HOME: 'home' }).finally(engine.close)).toBe(0);
  const [, args, { env }] = jest.mocked(spawn).mock.calls[0];
  expect(args.slice(1)).toEqual(['-i']);
  expect(env).toEqual({
    HOME: 'home',
    ARANGO_TEST_URL: engine.url,
    ARANGO_TEST_USER: 'root',
    ARANGO_TEST_VERSION: expect.stringMatching(/^3\.12\./),
    ARANGO_TEST_PASSWORD: 'hunter2',
  });
  expect(printed.join()).not.toContain('hunter2');
  expect(docker.containers).toEqual([]);
});

it.each([
  [{}, 'arangodb:3.12'],
  [{ ARANGO_IMAGE: 'arangodb:3.11' }, 'arangodb:3.11'],
])('with %j starts %s, and stops it though tests fail', async (env, image) => {
  jestEndsWith(3);
  expect(await testOnServer([], env)).toBe(3);
  expect(docker.containers).toMatchObject([{ image, stops: 1 }]);
});

it('fails with neither a URL nor Docker', async () => {
  docker.isRunning = false;
  expect(await testOnServer([], {})).toBe(1);
  expect(printed).toEqual([expect.stringContaining('No tests ran: they need a server at ARANGO_URL, or Docker.')]);
  expect(spawn).not.toHaveBeenCalled();
});
