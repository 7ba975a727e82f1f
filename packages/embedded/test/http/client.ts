import { startEmbedded } from 'arango-ecto/embedded';

export const basic = (name, password) => ({
  authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
});

/** Starts an engine for each test of the file, and returns ways to talk to it. A string body is sent as it is. */
export function useEngine(options = {}) {
  let engine;
  beforeEach(async () => void (engine = await startEmbedded(options)));
  afterEach(() => engine.close());

  function client(defaults = {}, prefix = '') {
    const method =
      (name) =>
      async (path, body?, headers = {}) => {
        const response = await fetch(`${engine.url}${prefix}${path.startsWith('/') ? '' : '/_api/'}${path}`, {
          method: name,
          headers: { ...defaults, ...headers },
          body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
        });
        const text = await response.text();
        return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
      };
    const [get, head, post, put, patch, remove] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'].map(method);
    return { get, head, post, put, patch, remove };
  }

  const api = client(options.rootPassword === undefined ? {} : basic('root', options.rootPassword));
  return {
    ...api,
    client,
    url: () => engine.url,
    rows: async (query, headers?) => (await api.post('cursor', { query }, headers)).body.result,
    /** Begins a stream transaction, and returns its id and the header that joins it. */
    async begin(collections, options = {}) {
      const { id } = (await api.post('transaction/begin', { collections, ...options })).body.result;
      return { id, header: { 'x-arango-trx-id': id } };
    },
  };
}

/** The status and the error number of an answer. */
export async function outcome(answer) {
  const { status, body } = await answer;
  return [status, body?.errorNum];
}

/** Asks again until the answer is truthy. */
export async function eventually(ask) {
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
