import { cast, change, Doc, Field, Index, InsertedAt, Outgoing, Schema, UpdatedAt } from 'arango-ecto';
import { errorsOf, failureOf, operationsOf, times, useRepo } from './harness';

let serial = 0;

@Schema('items')
@Index(['sku'], { unique: true, sparse: true })
@Index(['shelf', 'specs.slot'], { unique: true, sparse: true })
@Index(['aliases[*]'], { unique: true, sparse: true })
class Item extends Doc {
  @Field('string', { source: 'stock_unit' }) sku;
  @Field('string') name;
  @Field('integer', { default: 0 }) stock;
  @Field('string') shelf;
  @Field('map') specs;
  @Field(['string']) aliases;
  @Field('integer', { autogenerate: () => ++serial }) serial;
  @InsertedAt() insertedAt;
  @UpdatedAt() updatedAt;
  @Outgoing(() => Item) parts;
}

const t = useRepo([Item]);
const PAST = new Date('2001-01-01T00:00:00Z');
const item = (values, options) => t.repo.insertOrThrow(change(new Item(), values), options);
const skus = async () => (await t.stored('items')).map((it) => it.stock_unit).sort();

async function* stream(count, make) {
  for (let at = 0; at < count; at++) yield make(at);
}

describe('insert with onConflict', () => {
  let first;
  beforeEach(async () => {
    first = await item({
      id: 'a',
      sku: 'A',
      name: 'old',
      stock: 5,
      specs: { x: 1 },
      insertedAt: PAST,
      updatedAt: PAST,
    });
  });

  it('gives the stored document for nothing, on any index or on the chosen one', async () => {
    expect(await item({ id: 'a', name: 'new' }, { onConflict: 'nothing' })).toEqual(first);
    expect(await item({ sku: 'A' }, { onConflict: 'nothing' })).toEqual(first);
    expect(await item({ id: 'a', sku: 'A' }, { onConflict: 'nothing', conflictTarget: 'sku' })).toEqual(first);
    expect((await item({ sku: 'B' }, { onConflict: 'nothing' })).sku).toBe('B');
  });

  it('replaces all but the key and what an insert made up', async () => {
    const replaced = await item({ sku: 'A', name: 'new' }, { onConflict: 'replace', conflictTarget: 'sku' });
    expect(replaced).toMatchObject({
      id: 'a',
      name: 'new',
      stock: 0,
      specs: null,
      insertedAt: PAST,
      serial: first.serial,
    });
    expect(replaced.updatedAt).not.toEqual(PAST);
  });

  it('updates the chosen fields only', async () => {
    const updated = await item(
      { id: 'a', name: 'new', stock: 9, specs: { y: 2 } },
      { onConflict: { update: ['name', 'specs'] } },
    );
    expect(updated).toMatchObject({ sku: 'A', name: 'new', stock: 5, insertedAt: PAST });
    expect(updated.specs).toEqual({ y: 2 });
    expect(updated.updatedAt).not.toEqual(PAST);
  });

  it('finds the document through a compound, nested or array index', async () => {
    const { id } = await item({ shelf: 's', specs: { slot: 1 }, aliases: ['p', 'q'] });
    const onConflict = { update: ['name'] };
    expect(
      await item(
        { shelf: 's', specs: { slot: 1 }, name: '1' },
        { onConflict, conflictTarget: ['specs.slot', 'shelf'] },
      ),
    ).toMatchObject({ id, name: '1' });
    expect(await item({ aliases: ['q'], name: '2' }, { onConflict, conflictTarget: 'aliases[*]' })).toMatchObject({
      id,
      name: '2',
    });
  });

  it('never takes a missing value in a sparse index for a match', async () => {
    await item({ id: 'b', name: 'kept' });
    const options = { onConflict: 'replace', conflictTarget: 'sku' };
    await item({ name: 'new' }, options);
    expect(
      Object.keys(errorsOf(await t.repo.insert(change(new Item(), { id: 'b' }).uniqueConstraint('id'), options))),
    ).toEqual(['id']);
    expect((await t.stored('items')).map(({ name }) => name).sort()).toEqual(['kept', 'new', 'old']);
  });

  it('leaves a violation of another index to the changeset', async () => {
    await item({ id: 'b' });
    for (const [id, onConflict] of [
      ['c', 'nothing'],
      ['c', 'replace'],
      ['b', { update: ['sku'] }],
    ]) {
      const changeset = change(new Item(), { id, sku: 'A' }).uniqueConstraint('sku');
      expect(errorsOf(await t.repo.insert(changeset, { onConflict, conflictTarget: 'id' }))).toEqual({
        sku: ['has already been taken'],
      });
    }
  });

  it.each(['nothing', 'replace', { update: ['stock'] }])(
    'leaves one document after a race with %j',
    async (onConflict) => {
      const repos = [t.repo, t.open()];
      const racers = await Promise.all(
        times(60, (stock) =>
          repos[stock % 2].insertOrThrow(change(new Item(), { sku: 'R', stock }), {
            onConflict,
            conflictTarget: 'sku',
          }),
        ),
      );
      expect(new Set(racers.map(({ id }) => id)).size).toBe(1);
      expect(await skus()).toEqual(['A', 'R']);
    },
  );

  it('succeeds while another caller keeps deleting the document', async () => {
    const remove = () =>
      t.repo.database.query('FOR i IN items REMOVE i IN items OPTIONS { ignoreErrors: true }', {}, { retries: 20 });
    const [written] = await Promise.all([
      Promise.all(times(30, (stock) => item({ sku: 'A', stock }, { onConflict: 'replace', conflictTarget: 'sku' }))),
      (async () => {
        for (let round = 0; round < 10; round++) await remove();
      })(),
    ]);
    expect(written.map(({ stock }) => stock)).toEqual(times(30, (stock) => stock));
  });

  it.each([
    [{ onConflict: 'ignore' }, /must be 'nothing'/],
    [{ onConflict: { update: ['id'] } }, /cannot update/],
    [{ onConflict: { update: ['nmae'] } }, /Did you mean "name"/],
    [{ onConflict: 'replace', conflictTarget: 'name' }, /no unique index/],
    [{ conflictTarget: 'sku' }, /needs onConflict/],
  ])('refuses %j', async (options, message) => {
    await expect(item({}, options)).rejects.toThrow(message);
  });

  it('refuses to drop the entries of a relation in silence', async () => {
    await expect(
      t.repo.insert(change(new Item()).putGraph('parts', [first]), { onConflict: 'nothing' }),
    ).rejects.toThrow(/Item.parts/);
  });
});

describe('insertAll', () => {
  it('fills in defaults, and gives the documents in order if asked', async () => {
    expect(await t.repo.insertAll(Item, [{ sku: 'A' }, Object.assign(new Item(), { sku: 'B' })])).toEqual({ count: 2 });
    expect(await t.stored('items')).toMatchObject(
      times(2, () => ({ stock: 0, serial: expect.any(Number), insertedAt: expect.any(String) })),
    );
    const { rows } = await t.repo.insertAll(Item, new Set([{ sku: 'D' }, { sku: 'C' }]), {
      returning: true,
      batchSize: 1,
    });
    expect(rows.map((row) => row instanceof Item && row.sku)).toEqual(['D', 'C']);
    expect((await t.repo.insertAll(Item, [{ id: 'e', sku: 'E' }], { returning: ['id', 'sku'] })).rows).toEqual([
      { id: 'e', sku: 'E' },
    ]);
  });

  it('takes changesets, and names the position of one that is refused', async () => {
    const row = (params) => cast(new Item(), params, ['sku', 'stock']).uniqueConstraint('sku');
    const rows = [
      row({ sku: 'A', stock: '7' }),
      row({ stock: 'x' }),
      row({ sku: 'A' }),
      row({}).putGraph('parts', [{}]),
      row({}).prepareChanges((it) => it),
    ];
    expect(await failureOf(t.repo.insertAll(Item, rows))).toMatchObject({
      code: 'invalid_changeset',
      position: 1,
      message: expect.stringContaining('row 1'),
    });
    const { errors } = await t.repo.insertAll(Item, rows, { atomic: false });
    expect(errors).toMatchObject([
      { position: 1, error: { errors: { stock: [expect.any(String)] } } },
      { position: 2, error: { errors: { sku: ['has already been taken'] } } },
      { position: 3, error: { message: expect.stringContaining('Item.parts') } },
      { position: 4, error: { message: expect.stringContaining('prepareChanges') } },
    ]);
    expect(await t.stored('items')).toMatchObject([{ stock_unit: 'A', stock: 7 }]);
  });

  it('sends nothing for no rows', async () => {
    expect(
      await operationsOf(async () => expect(await t.repo.insertAll(Item, stream(0))).toEqual({ count: 0 })),
    ).toEqual([]);
  });

  it.each([true, false])('reports its progress through an async iterable (atomic: %s)', async (atomic) => {
    const seen = [];
    const onProgress = ({ processed, count }) => seen.push([processed, count]);
    expect(
      (
        await t.repo.insertAll(
          Item,
          stream(25, (at) => ({ stock: at })),
          { atomic, batchSize: 10, onProgress },
        )
      ).count,
    ).toBe(25);
    expect(seen).toEqual([
      [10, 10],
      [20, 20],
      [25, 25],
    ]);
  });

  it('writes nothing if a row is refused, a value is wrong or the source fails', async () => {
    const rows = times(25, (at) => ({ sku: `s${at % 24}` }));
    expect(await failureOf(t.repo.insertAll(Item, rows, { batchSize: 10 }))).toMatchObject({
      code: 'unique_violation',
      position: 24,
      fields: ['sku'],
    });
    expect(await failureOf(t.repo.insertAll(Item, [{}, { stock: 'x' }]))).toMatchObject({
      code: 'invalid_value',
      message: expect.stringMatching(/^Row 1.*Item.stock/),
    });
    const broken = stream(25, (at) => (at < 22 ? {} : JSON.parse('{')));
    await expect(t.repo.insertAll(Item, broken, { batchSize: 10 })).rejects.toThrow(/JSON/);
    expect(await skus()).toEqual([]);
  });

  it('with atomic: false writes the good rows and reports the others by position', async () => {
    const rows = [{ sku: 'A' }, { sku: 'A' }, { skew: 'B' }, null, { sku: 'C' }, new Date()];
    const { count, errors } = await t.repo.insertAll(Item, rows, { atomic: false, batchSize: 3 });
    expect(errors.map(({ position, error }) => [position, error.code])).toEqual([
      [1, 'unique_violation'],
      [2, 'invalid_value'],
      [3, 'invalid_value'],
      [5, 'invalid_value'],
    ]);
    expect([count, await skus()]).toEqual([2, ['A', 'C']]);
  });

  it('with atomic: false reads its source no faster than it writes', async () => {
    let taken = 0;
    const onProgress = ({ processed }) => expect(taken).toBe(processed);
    await t.repo.insertAll(
      Item,
      stream(50, () => ({ stock: taken++ })),
      { atomic: false, batchSize: 10, onProgress },
    );
    expect(taken).toBe(50);
  });

  it('closes its source when it fails, and does not wait for one that stalls', async () => {
    let isClosed = false;
    async function* source(rows) {
      try {
        yield* rows;
        await new Promise(() => {});
      } finally {
        isClosed = true;
      }
    }
    await expect(t.repo.insertAll(Item, source([{ stock: 'x' }]))).rejects.toMatchObject({ code: 'invalid_value' });
    expect(isClosed).toBe(true);
    await expect(t.repo.insertAll(Item, source([{}]), { timeout: 30 })).rejects.toMatchObject({ code: 'timeout' });
  });

  it('rolls back when its signal fires halfway', async () => {
    const stop = new AbortController();
    const options = { batchSize: 1, signal: stop.signal, onProgress: () => stop.abort() };
    await expect(t.repo.insertAll(Item, [{}, {}], options)).rejects.toMatchObject({ code: 'aborted' });
    expect(await skus()).toEqual([]);
  });

  it('applies onConflict row by row, also between its own rows', async () => {
    await item({ sku: 'A', stock: 1, name: 'kept' });
    const rows = [
      { sku: 'A', stock: 2 },
      { sku: 'B', stock: 3 },
      { sku: 'B', stock: 4 },
      { sku: 'A', stock: 5 },
    ];
    expect(await t.repo.insertAll(Item, rows, { onConflict: { update: ['stock'] }, conflictTarget: 'sku' })).toEqual({
      count: 4,
    });
    const skipping = await t.repo.insertAll(Item, [...rows, { sku: 'C' }], {
      onConflict: 'nothing',
      returning: ['sku'],
    });
    expect(skipping).toEqual({ count: 1, rows: [{ sku: 'C' }] });
    expect((await t.stored('items')).map((it) => [it.stock_unit, it.stock, it.name]).sort()).toEqual([
      ['A', 5, 'kept'],
      ['B', 4, undefined],
      ['C', 0, undefined],
    ]);
  });

  it.each([false, true])(
    'with atomic: false tells which overwrite failed (in a transaction: %s)',
    async (inTransaction) => {
      await t.repo.insertAll(
        Item,
        ['a', 'b', 'c'].map((id) => ({ id, sku: id })),
      );
      const rows = [
        { id: 'a', sku: 'x' },
        { id: 'b', sku: 'c' },
        { id: 'd', sku: 'd' },
      ];
      const run = () => t.repo.insertAll(Item, rows, { atomic: false, onConflict: 'replace' });
      expect(await (inTransaction ? t.repo.transaction(run) : run())).toMatchObject({
        count: 2,
        errors: [{ position: 1 }],
      });
      expect(await skus()).toEqual(['b', 'c', 'd', 'x']);
    },
  );

  it.each([true, false])('leaves one document for each value after a race (atomic: %s)', async (atomic) => {
    await item({ sku: 'warm' });
    const options = { atomic, onConflict: { update: ['stock'] }, conflictTarget: 'sku', batchSize: 7 };
    const results = await Promise.all(
      times(6, (stock) =>
        t.repo.insertAll(
          Item,
          stream(20, (at) => ({ sku: `s${(at + stock * 3) % 20}`, stock })),
          options,
        ),
      ),
    );
    expect(results.map(({ count }) => count)).toEqual(times(6, () => 20));
    expect(await skus()).toHaveLength(21);
  });

  it('lets a progress callback use the repo inside a transaction', async () => {
    const counts = [];
    const onProgress = async () => counts.push(await t.repo.count(Item));
    await t.repo.transaction((tx) => tx.insertAll(Item, [{}, {}], { batchSize: 1, onProgress }));
    expect(counts).toEqual([1, 2]);
  });
});
