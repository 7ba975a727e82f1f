import { openDatabase } from './support';

let db;
beforeAll(async () => (db = await openDatabase({ c: [], three: [{}, {}, {}] })));

// Each look at the processor's clock finds it a second later, so limits are reached after a few pauses.
beforeEach(() => {
  let seconds = 0;
  jest.spyOn(process, 'cpuUsage').mockImplementation(() => ({ user: ++seconds * 1e6, system: 0 }));
});
afterEach(() => jest.restoreAllMocks());

test.each([
  ['FOR i IN 1..1e12 FILTER i < 0 RETURN i', 'would loop 1000000000000 times'],
  ['FOR i IN 1..1e5 FOR j IN 1..1e5 COLLECT WITH COUNT INTO n LIMIT 1 RETURN n', 'would loop 10000000000 times'],
  ['FOR i IN 1..1e5 RETURN (FOR j IN 1..1e5 FILTER j < 0 RETURN j)', 'would loop 10000000000 times'],
  ['FOR d IN three FOR i IN 1..1e6 INSERT {} INTO c', 'would write 3000000 documents'],
  ['FOR i IN 1..1e12 LIMIT 5e6 INSERT {} INTO c LIMIT 1 RETURN 1', 'would write 5000000 documents'],
])('%s is given up early', async (text, reason) => {
  await expect(db.rows(text)).rejects.toMatchObject({ errorNum: 32, message: expect.stringContaining(reason) });
  expect(await db.rows('RETURN LENGTH(c)')).toEqual([0]);
});

test.each(['FOR i IN 1..1e12 FILTER i < 0 LIMIT 1 RETURN i', 'FOR n IN [1e12] FOR i IN 1..n FILTER i < 0 RETURN i'])(
  '%s might end, and so runs until its time is up',
  async (text) => {
    await expect(db.rows(text)).rejects.toMatchObject({
      errorNum: 1500,
      message: expect.stringContaining('set maxRuntime'),
    });
  },
);

test('maxRuntime takes the place of the limits on time, but not of the one on writes', async () => {
  await expect(db.rows('FOR i IN 1..1e12 FILTER i < 0 RETURN i', {}, { maxRuntime: 0.3 })).rejects.toThrow(
    'query killed (while',
  );
  expect(await db.refusal('FOR i IN 1..1e12 INSERT {} INTO c', {}, { maxRuntime: 600 })).toBe(32);
});

test('an expression that cannot pause is given up', async () => {
  await expect(db.rows('RETURN (1..1e5)[* FILTER (1..1e5)[? FILTER CURRENT < 0]]')).rejects.toThrow(
    'an expression ran',
  );
});
