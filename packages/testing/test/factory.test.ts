import { createTestDatabase, defineFactory } from 'arango-ecto/testing';
import { Address, Post, schemas, User } from './schemas';

let db, users, posts;

beforeAll(async () => void (db = await createTestDatabase({ schemas })));
beforeEach(() => {
  users = defineFactory(User, (n) => ({ name: `User ${n}`, email: `user${n}@example.com` }));
  posts = defineFactory(Post, (n) => ({ title: `Post ${n}`, author: users.build() }));
  return db.truncate();
});
afterAll(() => db.close());

it('builds numbered instances, with overrides', () => {
  const user = users.build({ name: 'Ada', email: undefined, address: { city: 'Turin' } });
  expect(user).toBeInstanceOf(User);
  expect(user).toMatchObject({ name: 'Ada', email: 'user1@example.com', role: 'member', address: expect.any(Address) });
  expect(user._id).toBeUndefined();
  expect(users.buildList(2, (n) => ({ role: `r${n}` })).map(({ role }) => role)).toEqual(['r2', 'r3']);
  expect(users.values({ email: null })).toEqual({ name: 'User 4', email: null });
});

it('extends a factory without changing it, and shares its numbers', async () => {
  const admins = users.extend({ role: 'admin' });
  const stored = [await admins.insert(db.repo), ...(await users.insertList(db.repo, 2))];
  expect(stored.map(({ name, role }) => `${name} ${role}`)).toEqual(['User 1 admin', 'User 2 member', 'User 3 member']);
  expect(await db.repo.count(User)).toBe(3);
});

it('inserts new related documents, and links stored ones', async () => {
  const { author } = await posts.insert(db.repo);
  await posts.insertList(db.repo, 2, { author });
  expect(await db.repo.count(User)).toBe(1);
  expect((await db.repo.preload(await db.repo.reload(author), { posts: true })).posts).toHaveLength(3);
});

it('builds a graph that the repo can insert', async () => {
  await db.repo.insertOrThrow(posts.build());
  expect([await db.repo.count(Post), await db.repo.count(User)]).toEqual([1, 1]);
});

it('explains mistakes', async () => {
  expect(() => defineFactory(User)).toThrow('it needs the default values');
  expect(() => users.build({ nmae: 'Ada' })).toThrow('Did you mean "name"?');
  expect(() => users.build(async () => ({}))).toThrow('not a promise');
  expect(() => users.buildList(-1)).toThrow('count must be a whole number');
  await expect(users.insert({ name: 'Ada' })).rejects.toThrow('its first argument is the repo');
  await expect(users.insert(db.repo, { name: 7 })).rejects.toThrow('User.name');
  await expect(defineFactory(Address, {}).insert(db.repo)).rejects.toThrow('Address has no collection');
});
