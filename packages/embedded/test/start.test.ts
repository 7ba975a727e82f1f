import { EmbeddedError, startEmbedded } from 'arango-ecto/embedded';

test('engines listen on loopback, share nothing, and can be closed twice', async () => {
  const [one, two] = [await startEmbedded(), await startEmbedded()];
  expect(one.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  await fetch(`${one.url}/_api/collection`, { method: 'POST', body: '{"name":"a"}' });
  expect((await fetch(`${one.url}/_api/collection/a`)).status).toBe(200);
  expect((await fetch(`${two.url}/_api/collection/a`)).status).toBe(404);
  await Promise.all([one.close(), one.close(), two.close()]);
  await expect(fetch(`${one.url}/_api/version`)).rejects.toThrow();
});

test('a port in use is a coded error', async () => {
  const engine = await startEmbedded();
  const port = Number(new URL(engine.url).port);
  await expect(startEmbedded({ port })).rejects.toMatchObject({ code: 'listen_failed' });
  await engine.close();
});

test.each([{ port: -1 }, { port: '8529' }, { host: '' }, { rootPassword: 1 }, { password: 'x' }, null])(
  'the options %j are refused',
  async (options) => {
    await expect(startEmbedded(options)).rejects.toMatchObject({ code: 'invalid_option' });
  },
);

test.each([{ host: '0.0.0.0' }, { host: '::', rootPassword: '' }, { host: '127.example.test' }])(
  'without a password %j is refused before anything listens',
  async (options) => {
    // Should the check ever fail, this keeps the test from opening a port.
    const listen = jest.spyOn(require('node:net').Server.prototype, 'listen').mockImplementation(() => {
      throw new Error('must not listen');
    });
    const error = await startEmbedded(options).catch((thrown) => thrown);
    listen.mockRestore();
    expect(error).toBeInstanceOf(EmbeddedError);
    expect(error.code).toBe('password_required');
  },
);
