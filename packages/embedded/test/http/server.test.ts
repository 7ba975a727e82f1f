import { outcome, useEngine } from './client';

const api = useEngine();

test.each(['version', '/_admin/status', '/_admin/time'])('%s answers a HEAD', async (path) => {
  expect((await api.head(path)).status).toBe(200);
});

test('a rule that is listed can be switched off', async () => {
  const { body: rules } = await api.get('query/rules');
  expect(rules).toContainEqual({ name: 'sort-limit', flags: expect.objectContaining({ canBeDisabled: true }) });
  const query = 'FOR i IN 1..9 LET unused = i FILTER true SORT -i LIMIT 1 RETURN i';
  const applied = async (switches) =>
    (await api.post('explain', { query, options: { optimizer: { rules: switches } } })).body.plan.rules;
  expect(await applied([])).toHaveLength(3);
  expect(await applied(rules.map(({ name }) => `-${name}`))).toEqual([]);
});

test('the details of an import quote the offending document', async () => {
  await api.post('collection', { name: 'c' });
  const { body } = await api.post('import?collection=c&type=list&details=true', [{}, { _key: 'a b' }]);
  expect(body.details).toEqual([
    `at position 1: creating document failed with error 'illegal document key', offending document: {"_key":"a b"}`,
  ]);
});

test('a wildcard analyzer cannot have offsets', async () => {
  const definition = { name: 'w', type: 'wildcard', properties: { ngramSize: 3 } };
  const features = ['frequency', 'position', 'offset'];
  expect(await outcome(api.post('analyzer', { ...definition, features }))).toEqual([400, 10]);
});
