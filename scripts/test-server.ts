// Runs the integration tests on a real ArangoDB: the one at ARANGO_URL, or else ARANGO_IMAGE in a container.
// Usage: npm run test:server [-- JEST_ARGUMENTS]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { connect } from 'arango-ecto/driver';
import { resolveSettings } from 'arango-ecto/driver/internal';
import { startTestServer, TestingError, type TestServer } from 'arango-ecto/testing';

type Server = Pick<TestServer, 'url' | 'auth' | 'close'>;

/** Credentials come from the URL, or from ARANGO_USER and ARANGO_PASSWORD. */
function givenServer(env: NodeJS.ProcessEnv): Server {
  const { addresses, auth } = resolveSettings({}, env);
  const { username, password } = auth as Server['auth'];
  return { url: addresses[0]!.url, auth: { username, password }, close: async () => undefined };
}

async function startedServer(image: string | undefined): Promise<Server> {
  try {
    return await startTestServer({ container: { image } });
  } catch (cause) {
    if (!(cause instanceof TestingError) || cause.code === 'container_failed') throw cause;
    throw new Error(`No tests ran: they need a server at ARANGO_URL, or Docker. ${cause.message}`, { cause });
  }
}

async function runJest(
  { url, auth }: Server,
  version: string,
  args: string[],
  env: NodeJS.ProcessEnv,
): Promise<number> {
  // Without these, a repo that a test opens by default cannot reach the server's other databases.
  const inherited = Object.entries(env).filter(([name]) => !/^(ARANGO|ADB)_/.test(name));
  const jest = spawn(process.execPath, [require.resolve('jest/bin/jest'), ...args], {
    cwd: path.join(__dirname, '..'),
    stdio: 'inherit',
    env: {
      ...Object.fromEntries(inherited),
      ARANGO_TEST_URL: url,
      ARANGO_TEST_VERSION: version,
      ARANGO_TEST_USER: auth.username,
      ARANGO_TEST_PASSWORD: auth.password,
    },
  });
  const [code] = (await once(jest, 'exit')) as [number | null];
  return code ?? 1;
}

/** Gives the exit code. */
export async function testOnServer(args: string[], env: NodeJS.ProcessEnv): Promise<number> {
  let server: Server | undefined;
  try {
    server = env.ARANGO_URL ? givenServer(env) : await startedServer(env.ARANGO_IMAGE || undefined);
    await using database = connect({ endpoints: server.url, auth: server.auth, database: '_system' });
    const { version } = await database.version();
    console.log(`Testing on ${server.url}, which reports version ${version}.`);
    return await runJest(server, version, args, env);
  } catch (error) {
    console.error((error as Error).message);
    return 1;
  } finally {
    await server?.close();
  }
}

if (require.main === module) {
  void testOnServer(process.argv.slice(2), process.env).then((code) => (process.exitCode = code));
}
