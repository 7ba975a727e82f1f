import type * as Testcontainers from 'testcontainers';
import { checkOptions, messageOf, type Rule } from 'arango-ecto/repo/internal';
import { TestingError } from '../errors';

/** How to run ArangoDB in a container. */
export interface ContainerOptions {
  /** `arangodb:3.12` by default. */
  image?: string;
  /** The options of `arangod`. By default, the one that turns vector indexes on, if the image's tag needs it. */
  args?: readonly string[];
  /** Milliseconds. 120,000 by default. */
  startupTimeout?: number;
}

const PORT = 8529;

const RULES: Record<keyof ContainerOptions, Rule> = {
  image: ['the name of an image, such as arangodb:3.12', (image) => typeof image === 'string' && image !== ''],
  args: ['a list of strings', (args) => Array.isArray(args) && args.every((arg) => typeof arg === 'string')],
  startupTimeout: ['a number of milliseconds above 0', (time) => typeof time === 'number' && time > 0],
};

/**
 * Vector indexes came with 3.12.4 and are always on in 4. A server does not start with an option that it does not
 * know, and this is the one spelling that every 3.12 with the feature takes.
 */
function defaultArgs(image: string): string[] {
  const tag = /:3\.12(?:\.(\d+))?(?:[.-][\w.-]*)?(?:@.*)?$/.exec(image);
  return tag && Number(tag[1] ?? Infinity) >= 4 ? ['--experimental-vector-index=true'] : [];
}

function loadTestcontainers(): typeof Testcontainers {
  try {
    return require('testcontainers') as typeof Testcontainers;
  } catch (cause) {
    if ((cause as { code?: string }).code !== 'MODULE_NOT_FOUND') throw cause;
    throw new TestingError(
      'missing_peer',
      'A container needs an optional peer that is not installed. Run `npm install --save-dev testcontainers@11`, ' +
        'or leave out `container` to use the embedded engine.',
      { cause },
    );
  }
}

export async function startContainer(
  call: string,
  options: ContainerOptions,
  password: string,
): Promise<{ url: string; close(): Promise<void> }> {
  checkOptions(`${call}, in container`, options, RULES);
  const { image = 'arangodb:3.12', args = defaultArgs(image), startupTimeout = 120_000 } = options;
  const { GenericContainer, getContainerRuntimeClient, Wait } = loadTestcontainers();
  await getContainerRuntimeClient().catch((cause: unknown) => {
    throw new TestingError(
      'docker_unavailable',
      `Cannot start ${image}, as no Docker was found (${messageOf(cause)}). Start Docker, or use a running server.`,
      { cause },
    );
  });
  const container = await new GenericContainer(image)
    .withEnvironment({ ARANGO_ROOT_PASSWORD: password })
    .withCommand(['arangod', ...args])
    .withExposedPorts(PORT)
    .withWaitStrategy(Wait.forHttp('/_api/version', PORT).withBasicCredentials('root', password))
    .withStartupTimeout(startupTimeout)
    .start()
    .catch((cause: unknown) => {
      throw new TestingError(
        'container_failed',
        `The container of ${image} did not start (${messageOf(cause)}). Check the image's name and the server's args.`,
        { cause },
      );
    });
  const host = container.getHost();
  let stopped: Promise<void> | undefined;
  return {
    url: `http://${/^[\da-f]*:/i.test(host) ? `[${host}]` : host}:${container.getMappedPort(PORT)}`,
    close: () => (stopped ??= container.stop().then(() => undefined)),
  };
}
