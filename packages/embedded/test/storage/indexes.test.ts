import fc from 'fast-check';
import { removeDocument } from '../../src/storage';
import { removeExpired } from '../../src/storage/expiry';
import { ensureIndex } from '../../src/storage/indexes/index-catalog';
import { compare } from '../../src/values';
import { errorNum, fixture, keysOf } from './support';

const value = fc.oneof(fc.constantFrom(null, true, '', 'a', 'B', 'k1', 'k50', [1]), fc.integer({ min: -3, max: 3 }));
const bound = fc.option(fc.record({ value, inclusive: fc.boolean() }), { nil: undefined });
const range = fc.record({ lower: bound, upper: bound, descending: fc.boolean() });
const side = (found, limit, sign) => !limit || compare(found, limit.value) * sign >= (limit.inclusive ? 0 : 1);

function scan(documents, attribute, { lower, upper, descending }) {
  const sorted = documents
    .filter((document) => side(document[attribute], lower, 1) && side(document[attribute], upper, -1))
    .sort((left, right) => compare(left[attribute], right[attribute]));
  return keysOf(descending ? sorted.reverse() : sorted);
}

test('a range of an index is what a filtered and sorted scan gives', async () => {
  const { collection, insert, index, write, committed } = fixture();
  const byBoth = await index({ fields: ['a', 'b'] });
  const bodies = fc.sample(fc.record({ a: value, b: value }), { seed: 1, numRuns: 600 });
  await insert(...bodies.map((body, at) => ({ ...body, _key: `k${at}` })));
  await write((transaction) => {
    for (let at = 0; at < 600; at += 3) removeDocument(transaction, collection, `k${at}`);
  });
  const all = [...committed().all()];
  fc.assert(
    fc.property(value, range, (a, bounds) => {
      const withA = all.filter((document) => compare(document.a, a) === 0);
      expect(keysOf(committed().lookup(byBoth, { equal: [a], ...bounds }))).toEqual(scan(withA, 'b', bounds));
      expect(keysOf(committed().byKey(bounds))).toEqual(scan(all, '_key', bounds));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('the edge index finds edges by either end', async () => {
  const { insert, committed } = fixture({ type: 3 });
  await insert({ _key: 'ab', _from: 'v/a', _to: 'v/b' }, { _key: 'bc', _from: 'v/b', _to: 'v/c' });
  expect(keysOf(committed().edges('_from', 'v/b'))).toEqual(['bc']);
  expect(keysOf(committed().edges('_to', 'v/b'))).toEqual(['ab']);
  expect(keysOf(committed().edges('_to', 'v/'))).toEqual([]);
});

test('the edge index keeps apart vertices whose ids have the same hash', async () => {
  const { insert, committed } = fixture({ type: 3 });
  await insert(...['Aa', 'BB', 'Aa'].map((vertex, at) => ({ _key: `e${at}`, _from: `v/${vertex}`, _to: 'v/z' })));
  expect(keysOf(committed().edges('_from', 'v/Aa'))).toEqual(['e0', 'e2']);
  expect(keysOf(committed().edges('_from', 'v/BB'))).toEqual(['e1']);
});

test('a unique index counts null as a value unless it is sparse', async () => {
  const dense = fixture();
  await dense.index({ fields: ['name.first', 'name.last'], unique: true, name: 'by_name' });
  await expect(dense.insert({ _key: 'a' }, { name: { first: null } })).rejects.toThrow(
    "unique constraint violated - in index by_name of type persistent over 'name.first, name.last'; conflicting key: a",
  );
  const sparse = fixture();
  await sparse.index({ fields: ['a', 'b'], unique: true, sparse: true });
  expect(await sparse.insert({ a: 1 }, { a: 1, b: null })).toHaveLength(2);
});

test('an array index has an entry for each element, and yields each document once', async () => {
  const { insert, index, committed } = fixture();
  const byTag = await index({ fields: ['tags[*].name'] });
  await insert({ _key: 'a', tags: [{ name: 'x' }, { name: 'y' }, { name: 'x' }] }, { _key: 'b', tags: { name: 'x' } });
  expect(keysOf(committed().lookup(byTag, { equal: ['y'] }))).toEqual(['a']);
  expect(keysOf(committed().lookup(byTag, {}))).toEqual(['a']);
});

test.each([
  [true, 1],
  [false, 0],
])('with deduplicate %s a unique array index takes %i documents that repeat an element', async (deduplicate, count) => {
  const { insert, index, committed } = fixture();
  await index({ fields: ['tags[*]'], unique: true, deduplicate });
  await Promise.allSettled([insert({ tags: [1, 1] }), insert({ tags: [1, 2, 2] })]);
  expect(committed().count).toBe(count);
});

test('an index that the data violates is not created', async () => {
  const { collection, insert, index } = fixture();
  await insert({ n: 1 }, { n: 1 });
  await expect(index({ fields: ['n'], unique: true })).rejects.toEqual(errorNum(1210));
  await expect(index({ type: 'mdi', fields: ['m'], fieldValueTypes: 'double' })).rejects.toEqual(errorNum(1561));
  expect(collection.indexes).toHaveLength(1);
});

test('the same index is found again under any name, and a name serves one index', async () => {
  const { collection, index } = fixture();
  const first = await index({ fields: ['n'], name: 'one' });
  expect(await ensureIndex(collection, { type: 'hash', fields: ['n'] })).toEqual({ index: first, created: false });
  await expect(index({ fields: ['m'], name: 'one' })).rejects.toEqual(errorNum(1005));
});

test.each([
  [{ fields: [] }, 10],
  [{ fields: ['a', 'a'] }, 10],
  [{ fields: ['_id'] }, 10],
  [{ fields: ['a[*]', 'b[*]'] }, 10],
  [{ fields: ['a[0]'] }, 1220],
  [{ fields: ['a'], storedValues: ['a'] }, 10],
  [{ fields: ['a'], name: '1st' }, 1208],
  [{ fields: ['a'], type: 'constructor' }, 10],
  [{ fields: ['a'], type: 'edge' }, 11],
  [{ fields: ['a'], type: 'ttl' }, 10],
  [{ fields: ['a'], type: 'mdi' }, 10],
])('the index %j is error %i', async (definition, number) => {
  await expect(fixture().index(definition)).rejects.toEqual(errorNum(number));
});

test('a TTL index expires numbers and dates, and nothing else', async () => {
  const { engine, insert, index, committed } = fixture();
  await index({ type: 'ttl', fields: ['at'], expireAfter: 60 });
  const now = Date.parse('2030-01-01T23:00:00Z');
  const expired = [now / 1000 - 61, '2030-01-01T22:58:00', '2030-01-02T00:00:00+02:00', '2029-12-31'];
  const kept = [now / 1000 - 59, '2030-01-01T22:00:00-02:00', '2000 years', null, -1, [0]];
  await insert(...[...expired, ...kept].map((at) => ({ at })));
  await removeExpired(engine, now);
  expect([...committed().all()].map(({ at }) => at)).toEqual(kept);
});
