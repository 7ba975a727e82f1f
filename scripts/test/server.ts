import { randomBytes } from 'node:crypto';
import { startEmbedded } from 'arango-ecto/embedded';

/**
 * A database of its own for an integration test: on the server that `npm run test:server` chose, or else on the
 * embedded engine, as strict as a cluster. `options` fits both `connect` and `new Repo`.
 */
export async function openTestDatabase() {
  const url = process.env.ARANGO_TEST_URL;
  const auth = url
    ? { username: process.env.ARANGO_TEST_USER ?? 'root', password: process.env.ARANGO_TEST_PASSWORD ?? '' }
    : { username: 'root', password: 'test-password' };
  const engine = url ? undefined : await startEmbedded({ requireWith: true, rootPassword: auth.password });
  const endpoints = url ?? engine.url;
  const database = `arango_ecto_test_${randomBytes(6).toString('hex')}`;

  async function administer(method, path, body?) {
    const response = await fetch(`${endpoints}/_db/_system/_api/${path}`, {
      method,
      headers: { authorization: `Basic ${Buffer.from(`${auth.username}:${auth.password}`).toString('base64')}` },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} failed with ${response.status}: ${text}`);
  }

  await administer('POST', 'database', { name: database });
  return {
    options: { endpoints, database, auth },
    async close() {
      await administer('DELETE', `database/${database}`);
      await engine?.close();
    },
  };
}

/** `test`, for a feature that older servers lack. On those it is reported as skipped. */
export function testSince(least) {
  const version = process.env.ARANGO_TEST_VERSION ?? least;
  return version.localeCompare(least, 'en', { numeric: true }) >= 0 ? test : test.skip;
}
