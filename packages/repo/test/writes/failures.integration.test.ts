import { change, Doc, Field, Outgoing, Schema } from 'arango-ecto';
import { failureOf, useRepo } from './harness';

@Schema('orders')
class Order extends Doc {
  @Field('string') note;
  @Outgoing(() => Line) lines;
}

@Schema('lines')
class Line extends Doc {}

@Schema('prices')
class Price extends Doc {}

const t = useRepo([Order, Price]);
const graph = () => change(new Order()).putGraph('lines', [{}, {}]);
const counts = () => Promise.all([Order, Line].map((schema) => t.repo.count(schema)));

beforeAll(() => t.repo.transaction(() => undefined));

describe('a reply that is lost', () => {
  /** A repo whose first request that matches, after `spared` others, reaches the server, but gets no answer. */
  function losing(pattern, spared = 0) {
    let matches = 0;
    async function send({ origin, path, method, headers, body, signal }) {
      const response = await fetch(origin + path, { method, headers, body, signal });
      const reply = {
        status: response.status,
        headers: Object.fromEntries(response.headers),
        body: await response.text(),
      };
      if (!pattern.test(`${method} ${path}`) || matches++ !== spared) return reply;
      throw Object.assign(new Error('socket hang up'), { code: 'ECONNRESET' });
    }
    return t.open({ mode: 'static', transport: { send } });
  }

  it.each([{}, { onConflict: 'nothing' }])(
    'leaves a single write in doubt, and never repeats it (%j)',
    async (options) => {
      await expect(losing(/^POST .*document/).insert(new Order(), options)).rejects.toMatchObject({
        code: 'outcome_unknown',
      });
      expect(await counts()).toEqual([1, 0]);
    },
  );

  it('tells which rows of an insertAll with atomic: false are in doubt', async () => {
    const rows = [{}, {}, {}, {}, {}];
    const error = await failureOf(
      losing(/^POST .*document/, 1).insertAll(Order, rows, { atomic: false, batchSize: 2 }),
    );
    expect(error).toMatchObject({ code: 'outcome_unknown', position: 2 });
    expect(error.message).toMatch(/rows 2 to 3, after writing 2 earlier ones/);
    expect(await counts()).toEqual([4, 0]);
  });

  it('rolls a graph back, and says that nothing is written', async () => {
    const error = await failureOf(losing(/^POST .*document\/orders_lines/).insert(graph()));
    expect(error).toMatchObject({
      code: 'transaction_lost',
      message: expect.stringMatching(/nothing is written|none of it/),
    });
    expect(await counts()).toEqual([0, 0]);
  });

  it('keeps a transaction from committing, even if the error is caught', async () => {
    const work = (tx) => tx.insert(new Order()).catch(() => undefined);
    await expect(losing(/^POST .*document/).transaction(work, { retries: 3 })).rejects.toMatchObject({
      code: 'transaction_aborted',
    });
    expect(await counts()).toEqual([0, 0]);
  });

  it('is asked for again if it is that of a commit', async () => {
    await losing(/^PUT .*transaction/).insertOrThrow(graph());
    expect(await counts()).toEqual([1, 2]);
  });
});

it('lets a user with narrow rights write, and points a transaction to the option write', async () => {
  const { users, name: database } = t.repo.database;
  const auth = { username: `${database}_clerk`, password: 'clerk-password' };
  await users.create(auth.username, { password: auth.password });
  try {
    await users.grant(auth.username, { database }, 'ro');
    for (const collection of ['orders', 'lines', 'orders_lines'])
      await users.grant(auth.username, { database, collection }, 'rw');
    await users.grant(auth.username, { database, collection: 'prices' }, 'ro');
    const repo = t.open({ auth });
    await repo.deleteOrThrow(await repo.insertOrThrow(graph()));
    const work = (tx) => tx.all(Price).then(() => tx.insertOrThrow(graph()));
    await expect(repo.transaction(work)).rejects.toThrow(/option `write`/);
    await repo.transaction(work, { write: [Order, Line] });
    expect(await counts()).toEqual([1, 4]);
  } finally {
    await users.drop(auth.username);
  }
});
