import { randomBytes } from 'node:crypto';
import { checkOptions, type Rule } from 'arango-ecto/repo/internal';
import { type ContainerOptions, startContainer } from './container';

/** The options of `startTestServer`. */
export interface TestServerOptions {
  /** Run ArangoDB in Docker, through the package `testcontainers`, and not the embedded engine. */
  container?: boolean | ContainerOptions;
}

/** A server for tests, with a random password. */
export interface TestServer extends AsyncDisposable {
  readonly url: string;
  readonly auth: { username: string; password: string };
  /** Stops the server and discards its data. */
  close(): Promise<void>;
}

export const CONTAINER_RULE: Rule = [
  "true, or options such as { image: 'arangodb:3.12' }",
  (container) => typeof container === 'boolean' || (typeof container === 'object' && container !== null),
];

/**
 * Starts a server that many test databases can share, so that a container starts just once.
 *
 * @example
 * const server = await startTestServer({ container: true });
 * const db = await createTestDatabase({ url: server.url, auth: server.auth });
 */
export async function startTestServer(options: TestServerOptions = {}): Promise<TestServer> {
  checkOptions('startTestServer', options, { container: CONTAINER_RULE });
  return startServer('startTestServer', options);
}

export async function startServer(call: string, { container }: TestServerOptions): Promise<TestServer> {
  const password = randomBytes(16).toString('hex');
  const { url, close } = container
    ? await startContainer(call, container === true ? {} : container, password)
    : await (require('arango-ecto/embedded') as typeof import('arango-ecto/embedded')).startEmbedded({
        requireWith: true,
        rootPassword: password,
      });
  return {
    url,
    // As a getter, it stays out of what `console.log` shows.
    get auth() {
      return { username: 'root', password };
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}
