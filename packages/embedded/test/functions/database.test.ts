import { ArangoError } from '../../src/errors';
import { Engine, insertDocument, Transaction } from '../../src/storage';
import { ensureIndex } from '../../src/storage/indexes/index-catalog';
import { databaseContext, fails, outcome, testCalls, warns } from './support';

const schema = { rule: { required: ['body'] }, level: 'none', message: 'no body' };
const mail = (key) => expect.objectContaining({ _id: `mails/${key}` });
let context;

beforeAll(async () => {
  const database = new Engine().system;
  const mails = database.createCollection({ name: 'mails', schema });
  await ensureIndex(mails, { type: 'fulltext', fields: ['body'], minLength: 3 });
  await Transaction.run(database, { write: [mails] }, (transaction) => {
    const bodies = { a: 'An apple, a banana.', b: ['Banana', 1], c: { en: 'pear' } };
    for (const [_key, body] of Object.entries(bodies)) insertDocument(transaction, mails, { _key, body });
  });
  context = await databaseContext(database);
});

testCalls(
  [
    ['DOCUMENT', ['mails/a'], mail('a')],
    ['DOCUMENT', ['mails', ['a', 'mails/b', 'other/c', 'none', 1]], [mail('a'), mail('b')]],
    ['DOCUMENT', ['a'], null],
    ['DOCUMENT', ['other/a'], null],
    ['DOCUMENT', [1, 'a'], warns(1542)],
    ['COLLECTION_COUNT', ['mails'], 3],
    ['COLLECTION_COUNT', ['other'], fails(1203)],
    ['COLLECTIONS', [], expect.arrayContaining([{ _id: expect.any(String), name: 'mails' }])],
    ['CURRENT_DATABASE', [], '_system'],
    ['CURRENT_USER', [], 'ada'],
    ['SHARD_ID', ['mails', {}], 'mails'],
    ['SCHEMA_GET', ['mails'], expect.objectContaining(schema)],
    ['SCHEMA_VALIDATE', [{ body: 1 }, schema], { valid: true }],
    ['SCHEMA_VALIDATE', [{}, schema], { valid: false, errorMessage: 'no body' }],
    ['SCHEMA_VALIDATE', [{}, {}], { valid: true }],
    ['SCHEMA_VALIDATE', [1, schema], warns(1542)],
    ['FULLTEXT', ['mails', 'body', 'BANANA'], [mail('a'), mail('b')]],
    ['FULLTEXT', ['mails', 'body', 'banana', 1], [mail('a')]],
    ['FULLTEXT', ['mails', 'body', 'banana,-apple'], [mail('b')]],
    ['FULLTEXT', ['mails', 'body', 'prefix:app,|pear'], [mail('a'), mail('c')]],
    ['FULLTEXT', ['mails', 'body', 'an'], []],
    ['FULLTEXT', ['mails', 'body', 'suffix:na'], fails(10)],
    ['FULLTEXT', ['mails', 'title', 'banana'], fails(1571)],
  ],
  () => context,
);

test('a collection that the user may not read is neither listed nor readable', async () => {
  const authorize = ({ name }) => {
    if (name === 'mails') throw new ArangoError(11, 'forbidden');
  };
  const restricted = await databaseContext(context.database, { authorize });
  expect(outcome('COLLECTIONS', [], restricted).result.map(({ name }) => name)).toEqual(['_analyzers', '_graphs']);
  expect(outcome('DOCUMENT', ['mails/a'], restricted)).toEqual({ error: 11 });
});
