// The data that the server sends and expects, and that every side's results are checked against.
export const POOL_SIZE = 32;
export const BATCH_SIZE = 1000;
export const MANY = 100_000;

/** The server's reply follows the name of the database, so it never has to read AQL. */
export type Scenario = 'users' | `stream-${number}` | `preload-${number}`;

export interface UserFields {
  name: string;
  email: string;
  age: number;
  score: number;
  active: boolean;
  city: string;
  bio: string;
  tags: string[];
  joinedAt: string;
  seenAt: string;
}

export interface Identity {
  _key: string;
  _id: string;
  _rev: string;
}

export type StoredUser = Identity & UserFields;

const CITIES = ['Turin', 'Lagos', 'Osaka', 'Quito', 'Perth'];

export function userFields(n: number): UserFields {
  return {
    name: `User number ${n}`,
    email: `user${n}@example.com`,
    age: 18 + (n % 60),
    score: (n % 1000) / 8,
    active: n % 3 > 0,
    city: CITIES[n % CITIES.length]!,
    bio: `Walks graphs for a living, and has found ${n} paths so far.`,
    tags: [`group${n % 7}`, `level${n % 11}`],
    joinedAt: new Date(Date.UTC(2020, 0) + n * 977_123).toISOString(),
    seenAt: new Date(Date.UTC(2024, 0) + n * 311_457).toISOString(),
  };
}

export function identity(collection: string, n: number): Identity {
  return { _key: String(n), _id: `${collection}/${n}`, _rev: `_j${n.toString(36).padStart(6, 'A')}---` };
}

export function storedUser(n: number): StoredUser {
  return { ...identity('users', n), ...userFields(n) };
}

export function times<T>(count: number, make: (n: number) => T): T[] {
  return Array.from({ length: count }, (_, n) => make(n));
}

/** What the peers send. Our side builds the same query on every call. */
export const TOP_TEN = {
  query: 'FOR u IN users FILTER u.age >= @age AND u.city == @city SORT u.score DESC LIMIT @count RETURN u',
  bindVars: { age: 18, city: 'Turin', count: 10 },
};
