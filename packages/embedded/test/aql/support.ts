import { prepareQuery } from '../../src/aql';
import { indexTypes } from '../../src/search';
import { Engine, insertDocument, Transaction } from '../../src/storage';
import { ensureIndex } from '../../src/storage/indexes/index-catalog';

/** A database of its own. A collection whose first document has `_from` is an edge collection. */
export async function openDatabase(contents = {}) {
  const database = new Engine({ indexTypes }).system;
  for (const [name, documents] of Object.entries(contents)) {
    const collection =
      database.findCollection(name) ?? database.createCollection({ name, type: documents[0]?._from ? 3 : 2 });
    await Transaction.run(database, { write: [collection] }, (transaction) => {
      for (const document of documents) insertDocument(transaction, collection, document);
    });
  }

  async function prepared(text, bindVars, options, work) {
    const query = prepareQuery(database, text, bindVars, options);
    return Transaction.run(database, query.collections, (transaction) => work(query, transaction));
  }
  const run = (text, bindVars?, options?) =>
    prepared(text, bindVars, options, async (query, transaction) => {
      const running = query.execute(transaction);
      return { rows: await running.fetch(Infinity), ...running.extra() };
    });
  const explain = (text, bindVars?, options?) =>
    prepared(text, bindVars, options, (query, transaction) => query.explain(transaction));

  return {
    database,
    run,
    explain,
    start: (text, work, options?) =>
      prepared(text, {}, options, (query, transaction) => work(query.execute(transaction))),
    rows: async (text, bindVars?, options?) => (await run(text, bindVars, options)).rows,
    warnings: async (text, bindVars?) => (await run(text, bindVars)).warnings.map(({ code }) => code),
    /** The error number with which the query fails. */
    refusal: (text, bindVars?, options?) =>
      run(text, bindVars, options).then(
        () => 'no error',
        (error) => error.errorNum ?? error,
      ),
    index: (name, definition) => ensureIndex(database.collection(name), { type: 'persistent', ...definition }),
  };
}

/** Vertices `v/a`, `v/b` and so on, and an edge in `e` for each `'ab'` or, with a weight `w`, `'ab2'`. */
export function graphOf(...edges) {
  return {
    v: [...new Set(edges.flatMap(([from, to]) => [from, to]))].map((_key) => ({ _key })),
    e: edges.map(([from, to, ...digits]) => ({
      _from: `v/${from}`,
      _to: `v/${to}`,
      ...(digits.length > 0 && { w: Number(digits.join('')) }),
    })),
  };
}
