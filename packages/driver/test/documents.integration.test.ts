import { failureOf, openDatabase } from './support/fixtures';

let db, users;
beforeEach(async () => {
  ({ db } = await openDatabase('users'));
  users = db.collection('users');
});

const dataOf = ({ _key, _id, _rev, ...data }) => data;
const codesOf = ({ errors }) => errors.map(({ index, error }) => [index, error.code]);

describe('one document', () => {
  test('is inserted, read, updated, replaced and removed', async () => {
    const { _key, _id } = await users.insert({ name: 'Ada', address: { city: 'London' } });
    const updated = await users.update(_key, { address: { zip: 'W1' } }, { returnNew: true, returnOld: true });
    expect([updated.old.address, updated.new.address]).toEqual([{ city: 'London' }, { city: 'London', zip: 'W1' }]);
    await users.update(_key, { name: null, address: {} }, { keepNull: false, mergeObjects: false });
    expect(dataOf(await db.document(_id))).toEqual({ address: {} });
    await users.replace(_key, { age: 36 });
    expect((await users.remove(_key, { returnOld: true })).old).toMatchObject({ age: 36 });
    expect([await users.get(_key), await users.exists(_key), await users.count()]).toEqual([null, false, 0]);
    expect((await failureOf(users.remove(_key))).code).toBe('document_not_found');
  });

  test.each(['..', '.', "a+b%20:@(),=;$!*'"])('can have the key %s', async (_key) => {
    await users.insert({ _key });
    await users.update(_key, { n: 1 });
    expect(await users.get(_key)).toMatchObject({ _key, n: 1 });
  });

  test('a missing collection is not a missing document', async () => {
    expect((await failureOf(db.collection('nowhere').exists('a'))).code).toBe('collection_not_found');
  });

  test('a stale revision is refused by every call', async () => {
    const stale = await users.insert({});
    const { _key, _rev: revision } = stale;
    const current = await users.update(_key, { n: 1 }, { revision });
    for (const call of [
      () => users.get(_key, { revision }),
      () => users.update(_key, {}, { revision }),
      () => users.replace(_key, stale, { ignoreRevs: false }),
      () => users.remove(_key, { revision }),
      () => users.remove(stale, { ignoreRevs: false }),
    ]) {
      expect((await failureOf(call())).code).toBe('stale_revision');
    }
    expect(await users.get(_key, { revision: current._rev })).toMatchObject({ n: 1 });
  });

  test('a taken key is a unique violation, unless overwriteMode says otherwise', async () => {
    await users.insert({ _key: 'a', x: 1 });
    expect((await failureOf(users.insert({ _key: 'a' }))).code).toBe('unique_violation');
    const { new: merged } = await users.insert({ _key: 'a', y: 2 }, { overwriteMode: 'update', returnNew: true });
    expect(dataOf(merged)).toEqual({ x: 1, y: 2 });
  });
});

describe('many documents', () => {
  test('fail one by one', async () => {
    const inserted = await users.insertMany([{ _key: 'a' }, { _key: 'a' }, { _key: 'no key' }, { _key: 'b' }]);
    expect(inserted.results.map((result) => result?._key)).toEqual(['a', undefined, undefined, 'b']);
    expect(codesOf(inserted)).toEqual([
      [1, 'unique_violation'],
      [2, 'bad_request'],
    ]);
    expect(codesOf(await users.updateMany([{ _key: 'x' }, { _key: 'a', n: 1 }]))).toEqual([[0, 'document_not_found']]);
    const replaced = await users.replaceMany([{ ...inserted.results[0], n: 2 }], { ignoreRevs: false });
    expect(codesOf(replaced)).toEqual([[0, 'stale_revision']]);
    expect(codesOf(await users.removeMany(['a', { _key: 'x' }]))).toEqual([[1, 'document_not_found']]);
    await users.truncate();
    expect(await users.count()).toBe(0);
  });

  test('are read in the order of their keys, even if they look like errors', async () => {
    await users.insertMany([{ _key: 'a' }, { _key: 'b', error: true, errorNum: 1202 }]);
    const found = await users.getMany(['b', 'missing', 'users/a', '', 'a', 'b']);
    expect(found.map((document) => document && document._key)).toEqual(['b', null, null, null, 'a', 'b']);
  });
});

describe('persist', () => {
  test('inserts, and updates what was read, with a check of its revision', async () => {
    const ada = await users.persist({ name: 'Ada', links: { a: 1 } });
    const edited = await users.persist({ ...ada, links: { b: 2 } });
    expect(edited).toEqual({ ...ada, _rev: edited._rev, links: { b: 2 } });
    expect((await failureOf(users.persist(ada))).code).toBe('stale_revision');
    expect((await users.persist(ada, { ignoreRevs: true })).links).toEqual({ a: 1 });
    expect((await users.persistNew(ada))._key).not.toBe(ada._key);
    expect(await users.count()).toBe(2);
  });

  test("never overwrites through a bare key, or another collection's id", async () => {
    await users.insert({ _key: 'a', name: 'Ada' });
    expect((await failureOf(users.persist({ _key: 'a' }))).code).toBe('unique_violation');
    expect((await failureOf(users.persist({ _id: 'posts/a', _key: 'a' }))).code).toBe('invalid_argument');
  });

  test('takes a mixed list, and keeps its order', async () => {
    const known = await users.persist({ n: 0 });
    const result = await users.persistMany([{ ...known, n: 1 }, { n: 2 }, { _id: 'users/gone' }, { _key: known._key }]);
    expect(result.results.map((document) => document?.n)).toEqual([1, 2, undefined, undefined]);
    expect(codesOf(result)).toEqual([
      [2, 'document_not_found'],
      [3, 'unique_violation'],
    ]);
  });
});

test('lookup by example takes names literally, and nested objects by their attributes', async () => {
  await users.insertMany([
    { _key: 'a', address: { city: 'Rome', zip: 1 }, tags: [1] },
    { _key: 'b', 'address.city': 'Rome', '` OR true': 1 },
  ]);
  const keys = async (...input) => (await (await users.find(...input)).all()).map(({ _key }) => _key).sort();
  expect(await keys({ address: { city: 'Rome' }, tags: [1] })).toEqual(['a']);
  expect(await keys({ 'address.city': 'Rome', '` OR true': 1, tags: null })).toEqual(['b']);
  expect(await keys({}, { limit: 1 })).toHaveLength(1);
  expect(await users.findOne({ _key: 'b' })).toMatchObject({ _key: 'b' });
  expect(await users.findOne({ address: {} })).toBeNull();
  expect((await failureOf(users.findOne({ token: undefined }))).code).toBe('invalid_argument');
});

describe('changes of one attribute', () => {
  test('set, switch, push and pull', async () => {
    await users.insert({ _key: 'a', prefs: { theme: { old: 1 }, kept: true } });
    await users.set('a', ['prefs', 'theme'], { fresh: 1 });
    await users.switchOn('a', 'a.b');
    await users.switchOff('a', ['flags', 'beta', 'on']);
    for (const tag of ['x', 'y', 'x', ['z']]) await users.push('a', 'tags', tag);
    await users.push('a', 'tags', 'y', { unique: true });
    expect(dataOf(await users.pull('a', 'tags', 'x'))).toEqual({
      prefs: { theme: { fresh: 1 }, kept: true },
      'a.b': true,
      flags: { beta: { on: false } },
      tags: ['y', ['z']],
    });
  });

  test('rivals lose no push', async () => {
    await users.insert({ _key: 'a' });
    const numbers = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    await Promise.all(numbers.map((n) => users.push('a', 'list', n)));
    expect((await users.get('a')).list.sort()).toEqual(numbers);
  });

  test('a push onto something else, or onto nothing, is refused', async () => {
    await users.insert({ _key: 'a', tags: 'text' });
    expect((await failureOf(users.push('a', 'tags', 1))).message).toContain('not an array');
    expect((await users.get('a')).tags).toBe('text');
    expect((await failureOf(users.push('b', 'tags', 1))).code).toBe('document_not_found');
  });
});
