import { useEngine } from '../http/client';

/** An engine for each test of the file, with short ways to set up and query it. A step that fails throws. */
export function useSearch(options = {}) {
  const api = useEngine(options);

  async function checked(answer) {
    const { status, body } = await answer;
    if (status >= 300) throw Object.assign(new Error(body.errorMessage), { errorNum: body.errorNum });
    return body;
  }

  const run = (query, bindVars = {}, headers = {}) =>
    checked(api.post('cursor', { query, bindVars, batchSize: 1e5 }, headers));
  const query = async (text, bindVars?, headers?) => (await run(text, bindVars, headers)).result;
  const insert = (name, documents) => run('FOR d IN @documents INSERT d INTO @@name', { documents, '@name': name });

  /** An object of documents gives each its key. */
  async function collection(name, documents: object = []) {
    await checked(api.post('collection', { name }));
    const keyed = Object.entries(documents).map(([_key, document]) => ({ _key, ...document }));
    await insert(name, Array.isArray(documents) ? documents : keyed);
  }

  const view = (name, links, properties = {}) =>
    checked(api.post('view', { name, type: 'arangosearch', links, ...properties }));

  return {
    api,
    run,
    query,
    insert,
    collection,
    view,
    value: async (expression, bindVars?) => (await query(`RETURN ${expression}`, bindVars))[0],
    index: (name, definition) => checked(api.post(`index?collection=${name}`, definition)),
    analyzer: (name, type, properties = {}, features: string[] = []) =>
      checked(api.post('analyzer', { name, type, properties, features })),
    /** The collection `docs` and the view `found` of it. */
    async indexed(documents, link: object = { includeAllFields: true }, properties = {}) {
      await collection('docs', documents);
      await view('found', { docs: link }, properties);
    },
    /** The sorted keys that a search of `found` gives, joined by spaces. */
    keys: async (condition, bindVars?, headers?) =>
      (await query(`FOR d IN found SEARCH ${condition} SORT d._key RETURN d._key`, bindVars, headers)).join(' '),
    /** The type of the plan's loop node, with that of its index. */
    async access(text, bindVars = {}) {
      const { plan } = await checked(api.post('explain', { query: text, bindVars }));
      const loop = plan.nodes.find(({ type }) => /^(Enumerate|Index)/.test(type));
      return [loop.type, loop.indexes?.[0].type].join(' ').trim();
    },
  };
}

/** The error number with which a step fails. */
export function refusal(step) {
  return step.then(
    () => 'no error',
    (error) => error.errorNum,
  );
}
