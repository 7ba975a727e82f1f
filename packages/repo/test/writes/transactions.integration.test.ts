import { setTimeout as sleep } from 'node:timers/promises';
import { aql, change, Doc, Field, from, Index, Multi, Outgoing, RollbackError, Schema } from 'arango-ecto';
import { eventsOf, failureOf, gate, operationsOf, times, useRepo } from './harness';

@Schema('accounts')
@Index(['name'], { unique: true, sparse: true })
class Account extends Doc {
  @Field('string') name;
  @Field('integer', { default: 0 }) balance;
  @Outgoing(() => Entry) entries;
}

@Schema('entries')
class Entry extends Doc {
  @Field('string') text;
}

const t = useRepo([Account]);
const open = (id, repo = t.repo) => repo.insertOrThrow(change(new Account(), { id, name: id }));
const named = (name) => change(new Account(), { name }).uniqueConstraint('name');
const ids = async () => (await t.stored('accounts')).map(({ _key }) => _key);
const boom = new Error('boom');

describe('a transaction', () => {
  it('commits what is done on tx and on the repo, and hides it until then', async () => {
    const value = await t.repo.transaction(async (tx) => {
      await open('a', tx);
      await sleep(1);
      await open('b');
      expect([await t.repo.count(Account), await ids(), t.repo.inTransaction]).toEqual([2, [], true]);
      return 'done';
    });
    expect([value, await ids(), t.repo.inTransaction]).toEqual(['done', ['a', 'b'], false]);
  });

  it('rolls back and rethrows what its function throws', async () => {
    const work = async () => Promise.all([open('a'), open('b')]).then(() => Promise.reject(boom));
    await expect(t.repo.transaction(work)).rejects.toBe(boom);
    expect(await ids()).toEqual([]);
  });

  it('runs whole calls one at a time, in the order in which they were made', async () => {
    const graph = () => t.repo.insertOrThrow(change(new Account()).putGraph('entries', [{}, {}]));
    const results = await t.repo.transaction(() =>
      Promise.all([graph(), t.repo.count(Entry), graph(), t.repo.count(Entry)]),
    );
    expect([results[1], results[3]]).toEqual([2, 4]);
  });

  it('keeps concurrent transactions, and calls outside them, apart', async () => {
    const work = (at) => async () => {
      await open(`a${at}`);
      await sleep(2);
      if (at % 2) throw boom;
    };
    await Promise.allSettled([...times(4, (at) => t.repo.transaction(work(at))), sleep(1).then(() => open('plain'))]);
    expect(await ids()).toEqual(['a0', 'a2', 'plain']);
  });

  it('is not joined by another repo, nor by outsideTransaction', async () => {
    const work = async (tx) => {
      await open('other', t.open());
      await t.repo.outsideTransaction(() => Promise.all([open('audit'), open('bound', tx)]));
      throw boom;
    };
    await expect(t.repo.transaction(work)).rejects.toBe(boom);
    expect(await ids()).toEqual(['audit', 'other']);
  });

  it('ends with rollback, even if that is caught', async () => {
    const error = await failureOf(t.repo.transaction(async (tx) => open('a').then(() => tx.rollback({ why: 1 }))));
    expect(error).toBeInstanceOf(RollbackError);
    expect(error).toMatchObject({ code: 'rolled_back', reason: { why: 1 } });
    const caught = t.repo.transaction(() =>
      open('a')
        .then(() => t.repo.rollback())
        .catch(() => 'fine'),
    );
    await expect(caught).rejects.toMatchObject({ code: 'transaction_aborted' });
    expect(await ids()).toEqual([]);
    expect(() => t.repo.rollback()).toThrow(/no transaction/);
  });

  it('goes on after a single write was refused', async () => {
    await t.repo.transaction(async () => {
      await open('a');
      expect((await t.repo.insert(named('a'))).ok).toBe(false);
      await open('b');
    });
    expect(await ids()).toEqual(['a', 'b']);
  });

  it.each([
    ['a nested transaction', () => t.repo.transaction(() => Promise.reject(boom))],
    ['a graph', () => t.repo.insertOrThrow(named('a').putGraph('entries', [{}]))],
    ['insertAll', () => t.repo.insertAll(Account, [{ name: 'b' }, { name: 'a' }])],
  ])('can only roll back after %s has failed, and says so', async (_, fail) => {
    let refusal;
    const error = await failureOf(
      t.repo.transaction(async () => {
        await open('a');
        await failureOf(fail());
        refusal = await failureOf(t.repo.count(Account));
      }),
    );
    expect(refusal).toMatchObject({
      code: 'transaction_aborted',
      message: expect.stringContaining('can only roll back'),
    });
    expect(error).toMatchObject({ code: 'transaction_aborted', message: expect.stringContaining('no savepoints') });
    expect(await ids()).toEqual([]);
  });

  it('is joined by a nested one', async () => {
    await open('warm');
    const nested = () => t.repo.transaction(() => t.repo.transaction((tx) => open('a', tx), { write: [Account] }));
    expect(await operationsOf(nested)).toEqual(['begin', 'insert', 'commit']);
  });

  it('runs nested ones, and writes with prepareChanges, one after another', async () => {
    await open('ada');
    async function raise() {
      const account = await t.repo.getOrThrow(Account, 'ada');
      await t.repo.transaction(() => t.repo.updateOrThrow(change(account, { balance: account.balance + 1 })));
    }
    const counted = change(new Entry()).prepareChanges(async (it) => (await raise(), it));
    await t.repo.transaction(() =>
      Promise.all([...times(3, () => t.repo.transaction(raise)), ...times(3, () => t.repo.insertOrThrow(counted))]),
    );
    expect((await t.repo.getOrThrow(Account, 'ada')).balance).toBe(6);
  });

  it('lets a nested one wait for a call that was made after it', async () => {
    await open('ada');
    const count = await t.repo.transaction(() => {
      const shared = { count: undefined };
      const nested = t.repo.transaction(() => sleep(1).then(() => shared.count));
      shared.count = t.repo.count(Account);
      return nested;
    });
    expect(count).toBe(1);
  });

  it('ends two nested ones that wait for each other', async () => {
    await t.repo.transaction(() => undefined);
    const repo = t.open({ mode: 'static', timeout: 1000 });
    const later = gate();
    const error = await failureOf(
      repo.transaction(() => Promise.all([repo.transaction(() => later.opened), repo.transaction(later.open)])),
    );
    expect(error).toMatchObject({ code: 'timeout', message: expect.stringMatching(/earlier nested transaction/) });
    later.open();
  });

  it('lets a stream be read while it writes', async () => {
    await t.repo.insertAll(
      Account,
      times(7, () => ({})),
    );
    await t.repo.transaction(async (tx) => {
      for await (const account of tx.stream(Account, { batchSize: 2 }))
        await t.repo.updateOrThrow(change(account, { balance: 1 }));
    });
    expect((await t.stored('accounts')).map(({ balance }) => balance)).toEqual(times(7, () => 1));
  });
});

describe('work that outlives its transaction', () => {
  it('is committed whole if it had begun', async () => {
    await t.repo.transaction(() => void t.repo.insert(change(new Account()).putGraph('entries', [{}])));
    expect(await t.stored('accounts_entries')).toHaveLength(1);
  });

  it('is refused on tx, and runs by itself on the repo after a commit', async () => {
    const later = gate();
    let job;
    const tx = await t.repo.transaction((it) => ((job = later.opened.then(() => open('job'))), it));
    later.open();
    await job;
    await expect(open('late', tx)).rejects.toMatchObject({ code: 'transaction_finished' });
    expect(await ids()).toEqual(['job']);
  });

  it('cannot write after a rollback', async () => {
    const later = gate();
    let sibling;
    const work = () => Promise.all([Promise.reject(boom), (sibling = later.opened.then(() => open('half')))]);
    await expect(t.repo.transaction(work)).rejects.toBe(boom);
    later.open();
    await expect(sibling).rejects.toMatchObject({ code: 'transaction_finished' });
    expect(await ids()).toEqual([]);
  });
});

describe('options', () => {
  const deposit = async (tx) => {
    const account = await tx.getOrThrow(Account, 'a');
    await tx.updateOrThrow(change(account, { balance: account.balance + 1 }));
  };

  it('write declares a class with its edges, and nothing else', async () => {
    const [account, entry] = [await open('a'), await t.repo.insertOrThrow(new Entry())];
    await t.repo.transaction((tx) => tx.link(account, 'entries', entry), { write: [Account] });
    const undeclared = { code: 'undeclared_collection', message: expect.stringContaining('`write`') };
    for (const work of [
      (tx) => tx.insert(new Entry()),
      (tx) => tx.delete(account),
      (tx) => tx.query(aql`INSERT {} INTO ${Entry}`),
    ]) {
      await expect(t.repo.transaction(work, { write: ['accounts'] })).rejects.toMatchObject(undeclared);
    }
  });

  it('retries loses no update, and pauses for varying times', async () => {
    await open('a');
    const race = () => Promise.all(times(12, () => t.repo.transaction(deposit, { retries: 40 })));
    const retries = await eventsOf(race, 'arango-ecto:retry');
    expect((await t.repo.get(Account, 'a')).balance).toBe(12);
    expect(new Set(retries.filter(({ attempt }) => attempt === 1).map(({ delay }) => delay)).size).toBeGreaterThan(1);
  });

  it('retries counts write conflicts only, and none by default', async () => {
    await open('a');
    let runs = 0;
    const conflicting = async (tx) => {
      runs++;
      await tx.get(Account, 'a');
      await t.repo.outsideTransaction(() => deposit(t.repo));
      await deposit(tx);
    };
    await expect(t.repo.transaction(conflicting)).rejects.toMatchObject({ code: 'write_conflict' });
    await expect(t.repo.transaction(conflicting, { retries: 2 })).rejects.toMatchObject({ code: 'write_conflict' });
    await expect(t.repo.transaction(() => (runs++, open('a')), { retries: 2 })).rejects.toMatchObject({
      code: 'unique_violation',
    });
    expect(runs).toBe(1 + 3 + 1);
    const timedOut = await failureOf(t.repo.transaction(conflicting, { retries: 999, timeout: 1000 }));
    expect(timedOut).toMatchObject({ code: 'timeout', cause: { code: 'write_conflict' } });
  });

  it('exclusive makes writers wait instead', async () => {
    await open('a');
    await Promise.all(times(5, () => t.repo.transaction(deposit, { write: [], exclusive: [Account] })));
    expect((await t.repo.get(Account, 'a')).balance).toBe(5);
  });

  it('allowImplicit: false refuses an undeclared read', async () => {
    const options = { write: [], read: [Account], allowImplicit: false };
    expect(await t.repo.transaction((tx) => tx.all(Account), options)).toEqual([]);
    await expect(t.repo.transaction((tx) => tx.all(Entry), options)).rejects.toMatchObject({
      code: 'undeclared_collection',
    });
  });

  it('timeout and signal end a function that hangs, and roll back', async () => {
    const stop = new AbortController();
    const hang = (then) => () =>
      open('a')
        .then(then)
        .then(() => new Promise(() => {}));
    await expect(t.repo.transaction(hang(), { timeout: 200 })).rejects.toMatchObject({ code: 'timeout' });
    await expect(
      t.repo.transaction(
        hang(() => stop.abort()),
        { signal: stop.signal },
      ),
    ).rejects.toMatchObject({ code: 'aborted' });
    await open('a');
  });

  it.each([[{ retry: 1 }], [{ retries: -1 }], [{ write: Account }], [{ timeout: 0 }]])(
    'refuses %j',
    async (options) => {
      await expect(t.repo.transaction(() => 1, options)).rejects.toMatchObject({ code: 'invalid_argument' });
    },
  );

  it('a signal that has fired stops every kind of write', async () => {
    const [account, entry] = [await open('a'), await t.repo.insertOrThrow(new Entry())];
    const options = { signal: AbortSignal.abort() };
    const calls = () => [
      t.repo.insert(new Account(), options),
      t.repo.update(change(account, { balance: 1 }), options),
      t.repo.delete(account, options),
      t.repo.insertAll(Account, [{}], options),
      t.repo.link(account, 'entries', entry, {}, options),
      t.repo.unlink(account, 'entries', entry, options),
      t.repo.transaction(() => open('b'), options),
    ];
    const run = async () =>
      expect((await Promise.all(calls().map(failureOf))).map(({ code }) => code)).toEqual(times(7, () => 'aborted'));
    expect(await operationsOf(run)).toEqual([]);
  });

  it('timeout bounds a write that keeps meeting another, and names the conflict', async () => {
    const account = await open('a');
    await t.repo.transaction(async (tx) => {
      await deposit(tx);
      const error = await failureOf(t.open().update(change(account, { balance: 5 }), { timeout: 2500 }));
      expect(['timeout', 'outcome_unknown']).toContain(error.code);
      expect(error.message).toMatch(/conflict|lock/);
    });
  });
});

describe('a Multi', () => {
  it('gives each step the results so far, and gives them all by name', async () => {
    const base = new Multi().insert('account', named('a'));
    const multi = base
      .update('funded', ({ account }) => change(account, { balance: 5 }))
      .insertAll('entries', Entry, ({ account }) => [{ text: account.name }, {}])
      .updateAll('bonus', from(Account), { inc: { balance: 1 } })
      .one('fresh', ({ account }) => from(Account).where({ id: account.id }))
      .run('double', async (_repo, { fresh }) => ({ ok: true, value: fresh.balance * 2 }))
      .merge(({ double }) => new Multi().put('merged', double + 1))
      .append(new Multi().all('all', Entry).deleteAll('cleared', Entry))
      .delete('gone', ({ funded }) => funded);
    expect(await t.repo.transaction(multi)).toMatchObject({
      ok: true,
      value: {
        account: { balance: 0 },
        entries: { count: 2 },
        bonus: { count: 1 },
        double: 12,
        merged: 13,
        all: [{}, {}],
        cleared: { count: 2 },
      },
    });
    expect([base.names, await ids()]).toEqual([['account'], []]);
  });

  it('rolls back at the first failure, and names the step', async () => {
    const first = new Multi().insert('first', named('a'));
    const refused = await t.repo.transaction(first.insert('twin', named('a')).run('never', () => Promise.reject(boom)));
    expect(refused).toMatchObject({ ok: false, step: 'twin', completed: { first: { name: 'a' } } });
    expect(refused.changeset.errors).toEqual({ name: ['has already been taken'] });
    for (const step of [() => ({ ok: false, error: 'no' }), (repo) => repo.rollback('no')]) {
      expect(await t.repo.transaction(first.run('check', step))).toMatchObject({
        ok: false,
        step: 'check',
        error: 'no',
      });
    }
    await expect(t.repo.transaction(first.run('crash', () => Promise.reject(boom)))).rejects.toBe(boom);
    expect(await ids()).toEqual([]);
  });

  it('begins no transaction if one of its changesets is invalid already', async () => {
    const multi = new Multi().insert('good', named('a')).insert('bad', named('b').addError('name', 'no'));
    expect(
      await operationsOf(async () =>
        expect(await t.repo.transaction(multi)).toMatchObject({ step: 'bad', completed: {} }),
      ),
    ).toEqual([]);
  });

  it('refuses a name twice, and a step that gives no result', async () => {
    const multi = new Multi().put('a', 1);
    expect(() => multi.append(multi)).toThrow(/named "a" already/);
    await expect(t.repo.transaction(multi.merge(() => multi))).rejects.toThrow(/named "a" already/);
    await expect(t.repo.transaction(multi.run('b', () => 2))).rejects.toThrow(/must return/);
  });
});

it('a sandbox takes transactions, survives one that wrote nothing, and leaves nothing behind', async () => {
  const sandbox = await t.repo.openSandbox();
  await sandbox.repo.transaction((tx) => open('a', tx));
  await failureOf(sandbox.repo.transaction((tx) => tx.rollback()));
  expect(await sandbox.repo.count(Account)).toBe(1);
  await sandbox.close();
  expect(await ids()).toEqual([]);
});
