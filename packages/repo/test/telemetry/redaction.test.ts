// Every secret here contains SECRET. Each case runs with all that can observe it, and all output is searched for that.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { inspect } from 'node:util';
import {
  aql,
  cast,
  change,
  coalesce,
  Doc,
  Edge,
  EdgeSchema,
  EmbedsMany,
  EmbedsOne,
  Field,
  from,
  Index,
  logQueries,
  Multi,
  Outgoing,
  Schema,
  traceQueries,
} from 'arango-ecto';
import { failureOf } from '../writes/harness';
import { PASSWORD, useServer, useSubscriptions, useTracing } from './support';

class Card {
  @Field('string') label;
  @Field('string', { redact: true }) number;
}

@Schema('users')
@Index(['token'], { unique: true, sparse: true })
class User extends Doc {
  @Field('string') name;
  @Field('string', { redact: true }) token;
  @Field(['string'], { redact: true }) codes;
  @Field('integer', { redact: true }) pin;
  @EmbedsOne(() => Card) card;
  @EmbedsMany(() => Card) cards;
  @Outgoing(() => User, { edge: () => Knows }) friends;
}

@EdgeSchema('knows', { from: () => [User], to: () => [User] })
class Knows extends Edge {
  @Field('string', { redact: true }) note;
}

const TOKEN = 'SECRET-token';
const OTHER = 'SECRET-"other"';
const CARD = { label: 'visa', number: 'SECRET-card' };
const LEAK = new RegExp(`SECRET|${Buffer.from(`root:${PASSWORD}`).toString('base64')}`, 'i');

const t = useServer([User]);
const { provider, spans, inSpan } = useTracing();
const keep = useSubscriptions();
let ada;

beforeEach(async () => {
  ada = await t.repo.insertOrThrow(change(new User(), { name: 'Ada', token: TOKEN, codes: [OTHER], card: CARD }));
});

/** Expects no secret in the events, log entries and spans of `work`, nor in what it gives. */
async function expectNoLeak(work) {
  const seen = [];
  const record = (message) => void seen.push(message);
  const channels = ['query', 'retry', 'failover'].map((name) => `arango-ecto:${name}`);
  keep(logQueries({ write: record }));
  keep(traceQueries({ tracerProvider: provider, bindVars: true }));
  for (const name of channels) subscribe(name, record);
  try {
    seen.push(await inSpan('request', work));
  } finally {
    for (const name of channels) unsubscribe(name, record);
  }
  seen.push(spans().map(({ name, attributes, status, events }) => ({ name, attributes, status, events })));
  const text = inspect(seen, { depth: Infinity, showHidden: true, maxArrayLength: null, maxStringLength: null });
  expect(text.split('\n').filter((line) => LEAK.test(line))).toEqual([]);
  return text;
}

const users = from(User);
const newUser = (values) => change(new User(), values);

async function drain(rows) {
  for await (const row of rows) expect(row).toBeDefined();
}

it('would notice a leak', async () => {
  await expect(expectNoLeak(() => t.repo.getBy(User, { name: TOKEN }))).rejects.toThrow('SECRET');
});

it.each(
  Object.entries({
    getBy: (repo) => repo.getBy(User, { token: TOKEN }),
    comparisons: (repo) => repo.all(users.where((u) => u.token.in([TOKEN, OTHER])).where((u) => u.token.gte(OTHER))),
    text: (repo) => repo.all(users.where((u) => u.token.startsWith(TOKEN)).where((u) => u.token.like(OTHER))),
    'a computed value': (repo) => repo.all(users.where((u) => coalesce(u.token, OTHER).eq(TOKEN))),
    'a field of an embed': (repo) => repo.all(users.where((u) => u.card.number.eq(CARD.number))),
    'a whole embed': (repo) => repo.all(users.where((u) => u.card.eq(CARD))),
    'a fragment': (repo) => repo.all(users.where((u) => aql`${u.token} == ${TOKEN}`)),
    'raw AQL': (repo) => repo.query(aql`FOR u IN ${User} FILTER u.${aql.field(User, 'token')} == ${TOKEN} RETURN 1`),
    'a prepared query': (repo) => repo.prepare((p) => users.where((u) => u.token.eq(p.token))).all({ token: TOKEN }),
    'a preload': (repo) => repo.preload(ada, { friends: { $where: { token: TOKEN } } }),
    'the loader': (repo) => repo.loader().getBy(User, { token: TOKEN }),
    'a stream': (repo) => drain(repo.stream(users.where({ token: TOKEN }))),
    explain: (repo) => repo.explain(users.where({ token: TOKEN })).then(() => undefined),
    insert: (repo) => repo.insertOrThrow(newUser({ token: OTHER, cards: [CARD] })),
    update: (repo) => repo.updateOrThrow(change(ada, { token: OTHER })),
    delete: (repo) => repo.deleteOrThrow(ada),
    'a graph': (repo) => repo.insertOrThrow(newUser({ friends: [ada, { token: OTHER }] })),
    'an edge': (repo) =>
      repo.link(ada, 'friends', ada, { note: TOKEN }).then(() => repo.link(ada, 'friends', ada, { note: OTHER })),
    'an upsert': (repo) =>
      repo.insertOrThrow(newUser({ token: TOKEN, card: CARD }), {
        onConflict: { update: ['card'] },
        conflictTarget: 'token',
      }),
    insertAll: (repo) => repo.insertAll(User, [{ token: OTHER }]),
    updateAll: (repo) =>
      repo.updateAll(users.where({ token: TOKEN }), { set: { token: OTHER }, push: { codes: TOKEN } }),
    'updateAll of an embed': (repo) => repo.updateAll(User, { set: { card: CARD } }),
    'updateAll of a list of embeds': (repo) => repo.updateAll(User, { push: { cards: CARD } }),
    deleteAll: (repo) => repo.deleteAll(users.where({ token: TOKEN })),
    'a refused changeset': (repo) => repo.insert(newUser({ token: TOKEN }).uniqueConstraint('token')),
    'a failed Multi': (repo) =>
      repo.transaction(new Multi().insert('user', newUser({ token: TOKEN }).uniqueConstraint('token'))),
    'failed rows': (repo) => repo.insertAll(User, [{ token: TOKEN }], { atomic: false }),
  }),
)('shows no secret of %s', async (_name, work) => {
  expect(await expectNoLeak(() => work(t.repo))).toContain('db.system.name');
});

const quoting = users.select((u) => aql`${u.token} == ${OTHER} OR FAIL(${OTHER})`);

it.each(
  Object.entries({
    'a unique violation': (repo) => repo.insert(newUser({ token: TOKEN })),
    'a unique violation in bulk': (repo) => repo.insertAll(User, [{ token: OTHER }, { token: OTHER }]),
    'an invalid changeset': (repo) => repo.insertOrThrow(cast(ada, { token: OTHER, pin: TOKEN }, ['token', 'pin'])),
    'a value of the wrong type': (repo) => repo.insertAll(User, [{ pin: TOKEN }]),
    'a filter of the wrong type': (repo) => repo.all(users.where({ pin: TOKEN })),
    'a missing document': (repo) => repo.getByOrThrow(User, { token: OTHER }),
    'a stored value of the wrong type': async (repo) => {
      await repo.database.collection('users').update(ada.id, { pin: TOKEN });
      await repo.get(User, ada.id);
    },
    'a server that quotes a value in a query': (repo) => repo.all(quoting),
    'a server that quotes a value in a stream': (repo) => drain(repo.stream(quoting)),
    'a server that quotes a value in a transaction': (repo) => repo.transaction((tx) => tx.all(quoting)),
    'a server that quotes the values of a locked index entry': (repo) => {
      const errorMessage = `write-write conflict - in index idx_users_token of type persistent over 'token'; document key: 7; indexed values: ["${TOKEN}"]`;
      const body = { error: true, code: 409, errorNum: 1200, errorMessage };
      t.proxy.inject({ type: 'reply', status: 409, body }, { path: /_api\/document/ });
      return repo.transaction((tx) => tx.insert(newUser({ token: TOKEN })));
    },
    'a lost reply': (repo) => {
      t.proxy.inject('reset-after');
      return repo.updateAll(User, { set: { token: OTHER } });
    },
    'a reply that is cut off': (repo) => {
      t.proxy.inject('cut-body', { times: Infinity });
      return repo.getBy(User, { token: TOKEN }, { timeout: 300 });
    },
    'a reply that is no JSON': (repo) => {
      t.proxy.inject({ type: 'reply', status: 200, body: `{"result":[${TOKEN}` }, { times: Infinity });
      return repo.getBy(User, { token: TOKEN }, { timeout: 300 });
    },
    'a time-out': (repo) => {
      t.proxy.inject('hang-before', { times: Infinity });
      return repo.getBy(User, { token: TOKEN }, { timeout: 50 });
    },
    'a wrong password': () => t.open({ auth: { password: 'SECRET-wrong' } }).all(User),
    'a wrong password for a JWT': () => t.open({ auth: { password: 'SECRET-wrong', jwt: true } }).all(User),
    'a wrong token': () => t.open({ auth: { token: 'SECRET-jwt' } }).all(User),
    'a dead endpoint with a password in its URL': async () => {
      await t.proxy.down();
      const endpoints = t.proxy.url.replace('//', `//root:${PASSWORD}@`);
      await t.open({ endpoints, auth: undefined, timeout: 300 }).all(User);
    },
  }),
)('shows no secret after %s', async (_name, work) => {
  expect(await expectNoLeak(() => failureOf(work(t.repo)))).toMatch(/code: '[a-z_]+'/);
});

it("keeps the rest of a server's message", async () => {
  const failure = await failureOf(t.repo.all(users.select((u) => aql`${u.token} == ${'A'} OR FAIL(${'A'})`)));
  expect(failure.serverMessage).toMatch(/^AQL: FAIL\(\[redacted\]\) called/);
  expect(failure.message).toContain(failure.serverMessage);
});

it('shows no password in a repo that is printed', async () => {
  expect(await expectNoLeak(() => t.repo)).toContain('Repo');
});
