import { basic, outcome, useEngine } from './client';

const api = useEngine({ rootPassword: 'se:cret' });
const root = api.client(basic('root', 'se:cret'), '/_db/shop');
const ada = api.client(basic('ada', 'pw'), '/_db/shop');
const grant = (target, level) => api.put(`user/ada/database/${target}`, { grant: level });

beforeEach(async () => {
  await api.post('database', { name: 'shop' });
  await root.post('collection', { name: 'c' });
  await api.post('user', { user: 'ada', passwd: 'pw' });
});

test('only availability and the login need no password', async () => {
  expect((await api.client().get('version')).status).toBe(401);
  expect((await api.client(basic('root', 'se')).get('version')).status).toBe(401);
  expect((await api.client().get('/_admin/server/availability')).status).toBe(200);
});

test('a database without access is a 401, whether or not it exists', async () => {
  expect((await ada.get('collection')).status).toBe(401);
  expect((await api.client(basic('ada', 'pw')).get('/_db/nope/_api/collection')).status).toBe(401);
  expect(await outcome(api.get('/_db/nope/_api/collection'))).toEqual([404, 1228]);
});

test('a reader can neither write nor administrate', async () => {
  await grant('shop', 'ro');
  expect((await ada.post('cursor', { query: 'RETURN CURRENT_USER()' })).body.result).toEqual(['ada']);
  expect(await outcome(ada.post('document/c', {}))).toEqual([403, 1004]);
  expect(await outcome(ada.post('cursor', { query: 'INSERT {} INTO c' }))).toEqual([403, 1004]);
  expect(await outcome(ada.post('transaction/begin', { collections: { write: 'c' } }))).toEqual([403, 1004]);
  expect(await outcome(ada.post('collection', { name: 'd' }))).toEqual([403, 11]);
  expect(await outcome(ada.post('index?collection=c', { type: 'persistent', fields: ['a'] }))).toEqual([403, 11]);
  expect(await outcome(ada.put('user/ada/database/shop', { grant: 'rw' }))).toEqual([403, 11]);
  await grant('shop/c', 'rw');
  expect((await ada.post('document/c', {})).status).toBe(202);
});

test('a collection without access cannot be read in any way', async () => {
  await root.post('document/c', { _key: 'a' });
  await grant('shop', 'rw');
  await grant('shop/c', 'none');
  expect(await outcome(ada.get('document/c/a'))).toEqual([403, 11]);
  for (const query of ['FOR d IN c RETURN d', 'RETURN DOCUMENT(CONCAT("c/", "a"))']) {
    expect(await outcome(ada.post('cursor', { query }))).toEqual([403, 11]);
  }
  expect((await ada.get('collection?excludeSystem=true')).body.result).toEqual([]);
  await api.remove('user/ada/database/shop/c');
  expect((await ada.get('document/c/a')).status).toBe(200);
});

test('a wildcard raises the level of a collection, and never lowers it', async () => {
  const level = async () => (await api.get('user/ada/database/shop/c')).body.result;
  await grant('_system', 'ro');
  await grant('shop/*', 'none');
  expect(await level()).toBe('ro');
  await grant('*/*', 'rw');
  expect(await level()).toBe('rw');
  await grant('shop/c', 'none');
  expect(await level()).toBe('none');
});

test("cursors and transactions are their user's own", async () => {
  await grant('shop', 'rw');
  const cursor = (await root.post('cursor', { query: 'FOR i IN 1..2 RETURN i', batchSize: 1 })).body;
  const { result } = (await root.post('transaction/begin', { collections: {} })).body;
  expect(await outcome(ada.post(`cursor/${cursor.id}`))).toEqual([404, 1600]);
  expect(await outcome(ada.put(`transaction/${result.id}`))).toEqual([404, 1655]);
});

test('a JWT works until it expires or its user is deactivated', async () => {
  await grant('shop', 'ro');
  const { jwt } = (await api.client().post('/_open/auth', { username: 'ada', password: 'pw' })).body;
  const statusWith = async (token) =>
    (await ada.get('version', undefined, { authorization: `bearer ${token}` })).status;
  expect([await statusWith(jwt), await statusWith(`${jwt}x`), await statusWith('')]).toEqual([200, 401, 401]);
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_601_000);
  const later = await statusWith(jwt);
  clock.mockRestore();
  expect(later).toBe(401);
  await api.patch('user/ada', { active: false });
  expect(await statusWith(jwt)).toBe(401);
});

test('an access token stands in for the password until it is deleted', async () => {
  await grant('shop', 'ro');
  const { id, token } = (await ada.post('token/ada', { name: 'ci', valid_until: Date.now() / 1000 + 600 })).body;
  expect((await ada.get('version', undefined, basic('', token))).status).toBe(200);
  expect(JSON.stringify((await ada.get('token/ada')).body)).not.toContain(token);
  await ada.remove(`token/ada/${id}`);
  expect((await ada.get('version', undefined, basic('ada', token))).status).toBe(401);
});

test('users manage their own account only, and root stays', async () => {
  expect(await outcome(ada.get('user/root'))).toEqual([403, 11]);
  expect((await ada.patch('user/ada', { passwd: 'new' })).status).toBe(200);
  expect((await ada.get('user/ada')).status).toBe(401);
  expect(await outcome(api.post('user', { user: 'ada' }))).toEqual([409, 1702]);
  expect(await outcome(api.remove('user/root'))).toEqual([403, 11]);
});

test('databases are managed from _system, and their grants go with them', async () => {
  expect(await outcome(root.post('database', { name: 'x' }))).toEqual([403, 1230]);
  expect(await outcome(api.post('database', { name: 'shop' }))).toEqual([409, 1207]);
  await api.post('database', { name: 'own', users: [{ username: 'bob', passwd: 'pw' }] });
  expect((await api.get('user/bob/database')).body.result).toEqual({ own: 'rw' });
  await api.remove('database/own');
  expect((await api.get('user/bob/database/own')).body.result).toBe('none');
});

test('in read-only mode writes are 1004 and definitions 11', async () => {
  await api.put('/_admin/server/mode', { mode: 'readonly' });
  expect(await api.get('/_admin/server/availability')).toMatchObject({ status: 200, body: { mode: 'readonly' } });
  expect(await outcome(root.post('document/c', {}))).toEqual([403, 1004]);
  expect(await outcome(root.post('collection', { name: 'd' }))).toEqual([403, 11]);
  await api.put('/_admin/server/mode', { mode: 'default' });
  expect((await root.post('document/c', {})).status).toBe(202);
});

test('skipInaccessibleCollections reads a collection without access as empty', async () => {
  await root.post('document/c', { _key: 'a' });
  await grant('shop', 'ro');
  await grant('shop/c', 'none');
  const query = 'RETURN [(FOR d IN c RETURN d), DOCUMENT("c/a")]';
  expect(await outcome(ada.post('cursor', { query }))).toEqual([403, 11]);
  const options = { skipInaccessibleCollections: true };
  expect((await ada.post('cursor', { query, options })).body.result).toEqual([[[], null]]);
  expect(await outcome(ada.post('cursor', { query: 'INSERT {} INTO c', options }))).toEqual([403, 11]);
});
