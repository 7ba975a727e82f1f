import { replaceDocument, updateDocument } from '../../src/storage';
import { errorNum, fixture, keysOf } from './support';

describe('keys', () => {
  test.each([
    [{ type: 'autoincrement' }, ['1', '2', '3']],
    [{ type: 'autoincrement', increment: 5, offset: 7 }, ['7', '12', '17']],
    [{ type: 'autoincrement', increment: 5 }, ['1', '5', '10']],
    [{ type: 'padded' }, Array(3).fill(expect.stringMatching(/^[0-9a-f]{16}$/))],
    [{ type: 'uuid' }, Array(3).fill(expect.stringMatching(/^[0-9a-f-]{36}$/))],
  ])('%j', async (keyOptions, keys) => {
    expect(keysOf(await fixture({ keyOptions }).insert({}, {}, {}))).toEqual(keys);
  });

  test('generated keys skip those that users took', async () => {
    expect(keysOf(await fixture().insert({ _key: '9007199254740993' }, {}))[1]).toBe('9007199254740994');
  });

  test.each(['', 'a/b', 'ä', 'x'.repeat(255), 1, null])('%j is no key', async (_key) => {
    await expect(fixture().insert({ _key })).rejects.toEqual(errorNum(1221));
  });

  test('user keys can be forbidden, and a generator must exist', async () => {
    await expect(fixture({ keyOptions: { allowUserKeys: false } }).insert({ _key: 'a' })).rejects.toEqual(
      errorNum(1222),
    );
    expect(() => fixture({ keyOptions: { type: 'random' } })).toThrow(errorNum(1232));
  });
});

describe('schemas', () => {
  const rule = { properties: { n: { type: 'number' } }, additionalProperties: false };

  test.each([
    ['none', ['insert', 'spoil', 'touch']],
    ['new', ['spoil', 'touch']],
    ['moderate', ['touch']],
    ['strict', []],
  ])('level %s lets through %j', async (level, allowed) => {
    const { collection, insert, write } = fixture();
    await insert({ _key: 'good', n: 1 }, { _key: 'bad', n: 'x' });
    collection.configure({ schema: { rule, level, message: 'no' } });
    const update = (key) => write((transaction) => updateDocument(transaction, collection, key, { n: 'y' }));
    const attempts = { insert: insert({ n: 'y' }), spoil: update('good'), touch: update('bad') };
    const settled = await Promise.allSettled(Object.values(attempts));
    expect(Object.keys(attempts).filter((_name, at) => settled[at].status === 'fulfilled')).toEqual(allowed);
  });

  test('system attributes are hidden, and the message is the configured one', async () => {
    const { insert } = fixture({ schema: { rule, message: 'only n' } });
    await insert({ _key: 'a', n: 1 });
    await expect(insert({ m: 1 })).rejects.toMatchObject({ errorNum: 1620, message: 'only n' });
  });

  test('keywords that draft 4 does not have are passed over', async () => {
    const properties = { kind: { const: 'x' }, name: { type: 'string', nullable: true }, nullable: { type: 'number' } };
    const { insert } = fixture({ schema: { rule: { properties, propertyNames: { maxLength: 1 } } } });
    await insert({ kind: 'y', name: 'n', nullable: 1 });
    await expect(insert({ name: null })).rejects.toEqual(errorNum(1620));
    await expect(insert({ nullable: true })).rejects.toEqual(errorNum(1620));
  });

  test('patterns match, and a catastrophic one gives up', async () => {
    const { insert } = fixture({
      schema: { rule: { properties: { a: { pattern: '^(a+)+$' }, b: { pattern: 'b' } } } },
    });
    await insert({ a: 'aa', b: 'abc' });
    await expect(insert({ b: 'a' })).rejects.toEqual(errorNum(1620));
    await expect(insert({ a: `${'a'.repeat(60)}!` })).rejects.toEqual(errorNum(32));
  });

  test.each([{ rule: 1 }, { rule: { type: 'text' } }, { rule: {}, level: 'lax' }, { rule: { $ref: 'other.json' } }])(
    '%j is no schema',
    (schema) => expect(() => fixture({ schema })).toThrow(errorNum(1621)),
  );
});

test('versionAttribute skips a write that is not newer, and an empty patch keeps the revision', async () => {
  const { collection, insert, write } = fixture();
  const [stored] = await insert({ _key: 'a', version: 2 });
  const replace = (version) =>
    write((transaction) => replaceDocument(transaction, collection, 'a', { version }, { versionAttribute: 'version' }));
  expect((await replace(2)).new).toBe(stored);
  expect((await write((transaction) => updateDocument(transaction, collection, 'a', {}))).new).toBe(stored);
  expect((await replace(3)).new.version).toBe(3);
});

test.each(['', '1a', '_a', 'a/b', 'a:b', ' a', 'a\n', 'e\u0301', '\ud800', 'x'.repeat(257), 5])(
  '%j is no collection name',
  (name) => expect(() => fixture({ name })).toThrow(errorNum(1208)),
);
