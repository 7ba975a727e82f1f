import { outcome, useEngine } from './client';

const api = useEngine();
const knows = { collection: 'knows', from: ['people'], to: ['people'] };
const collectionNames = async () =>
  (await api.get('collection?excludeSystem=true')).body.result.map(({ name }) => name);

beforeEach(() => api.post('gharial', { name: 'g', edgeDefinitions: [knows], orphanCollections: ['pets'] }));

test.each([
  [{ name: 'g' }, [409, 1925]],
  [{}, [400, 1922]],
  [{ name: 'h', edgeDefinitions: [{ collection: 'e' }] }, [400, 1923]],
  [{ name: 'h', edgeDefinitions: [knows, knows] }, [400, 1920]],
  [{ name: 'h', edgeDefinitions: [{ ...knows, to: ['other'] }] }, [400, 1921]],
  [{ name: 'h', edgeDefinitions: [{ collection: 'pets', from: ['other'], to: ['other'] }] }, [400, 1944]],
  [{ name: 'h', orphanCollections: ['fine', 'not/fine'] }, [400, 1208]],
  [{ name: 'h', isSmart: true }, [501, 9]],
])('the graph %j is %j, and creates nothing', async (definition, expected) => {
  expect(await outcome(api.post('gharial', definition))).toEqual(expected);
  expect(await collectionNames()).toEqual(['knows', 'people', 'pets']);
});

test('an edge needs its vertices, and goes with them', async () => {
  await api.post('document/people', [{ _key: 'a' }, { _key: 'b' }]);
  const link = (_to) => api.post('gharial/g/edge/knows', { _from: 'people/a', _to });
  expect(await outcome(link('people/nobody'))).toEqual([404, 1202]);
  expect(await outcome(link('other/b'))).toEqual([400, 1947]);
  expect(await outcome(link(undefined))).toEqual([400, 1233]);
  await Promise.all([link('people/a'), link('people/b')]);
  expect((await api.remove('gharial/g/vertex/people/a', undefined, { 'if-match': 'stale' })).status).toBe(412);
  expect((await api.get('collection/knows/count')).body.count).toBe(2);
  await api.remove('gharial/g/vertex/people/a');
  expect((await api.get('collection/knows/count')).body.count).toBe(0);
});

test('an edge definition changes in every graph that has it', async () => {
  await api.post('gharial', { name: 'h', edgeDefinitions: [knows] });
  const changed = { collection: 'knows', from: ['pets'], to: ['pets'] };
  await api.put('gharial/g/edge/knows', changed);
  const expected = { edgeDefinitions: [changed], orphanCollections: ['people'] };
  expect((await api.get('gharial')).body.graphs).toMatchObject([expected, expected]);
});

test('vertex collections are added and removed as orphans only', async () => {
  expect(await outcome(api.post('gharial/g/vertex', { collection: 'people' }))).toEqual([400, 1929]);
  expect(await outcome(api.remove('gharial/g/vertex/people'))).toEqual([400, 1928]);
  await api.remove('gharial/g/vertex/pets?dropCollection=true');
  expect(await collectionNames()).toEqual(['knows', 'people']);
});

test('a graph follows a renaming, holds on to its collections, and drops only those that are its alone', async () => {
  await api.put('collection/people/rename', { name: 'folk' });
  expect((await api.get('gharial/g/vertex')).body.collections).toEqual(['folk', 'pets']);
  expect((await api.remove('collection/folk')).body.errorNum).toBe(1942);
  await api.post('gharial', { name: 'h', orphanCollections: ['pets'] });
  await api.remove('gharial/g?dropCollections=true');
  expect(await collectionNames()).toEqual(['pets']);
});
