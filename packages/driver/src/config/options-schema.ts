import { didYouMean } from 'arango-ecto/errors';
import { z } from 'zod';
import { isRecord } from '../errors/arguments';
import type { ConnectOptions } from './options';

const LONGEST_TIMER = 2 ** 31 - 1;

/** What other clients call our options. */
const OTHER_NAMES = new Map([
  ['url', 'endpoints'],
  ['host', 'endpoints'],
  ['databaseName', 'database'],
  ['user', 'username'],
]);

function suggest(key: string, known: string[]): string {
  const ours = OTHER_NAMES.get(key);
  if (ours && known.includes(ours)) return `Did you mean "${ours}"?`;
  const isLogin = known.includes('auth') && ['user', 'username', 'password', 'token'].includes(key);
  return isLogin ? 'The login goes in `auth`, as in { auth: { username, password } }.' : didYouMean(key, known);
}

/** An object of optional settings, which names the likely intent behind an unknown key. */
function settings<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType {
  const explainKey = (key: string): string =>
    `there is no option ${JSON.stringify(key)}. ${suggest(key, Object.keys(shape))}`;
  return z.strictObject(z.object(shape).partial().shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? issue.keys.map(explainKey).join(' ') : undefined),
  });
}

function withMethods(...names: string[]): z.ZodType {
  const fits = (value: unknown): boolean => isRecord(value) && names.every((name) => typeof value[name] === 'function');
  return z.custom(fits, `expected an object with ${names.map((name) => `${name}()`).join(' and ')}`);
}

const has = (value: unknown, key: string): boolean => isRecord(value) && value[key] !== undefined;
const text = z.string().min(1);
const duration = z.number().positive().max(LONGEST_TIMER);
const callback = z.custom((value) => typeof value === 'function', 'expected a function');
const bytes = z.custom(ArrayBuffer.isView, 'expected a Buffer');
const pems = z.union([text, bytes, z.array(z.union([text, bytes]))], 'expected PEM text, a Buffer or a list of them');

const credentials = settings({
  username: z.string(),
  password: z.string(),
  jwt: z.boolean(),
  token: z.union([text, callback], 'expected a non-empty string or a function'),
})
  .refine((auth) => !has(auth, 'token') || !['username', 'password', 'jwt'].some((key) => has(auth, key)), {
    error: 'give either a token, or a username and password',
  })
  .optional();

const schema = settings({
  endpoints: z.union([text, z.array(text).min(1)], 'expected a URL, or a list of at least one'),
  database: text,
  auth: z.preprocess((auth) => (auth === false ? undefined : auth), credentials),
  headers: z.record(z.string(), z.string()),
  poolSize: z.int().positive(),
  maxQueueSize: z.int().nonnegative(),
  timeout: z.union([z.number().positive(), z.literal(Infinity)], 'expected a positive number of milliseconds'),
  connectTimeout: duration,
  idleTimeout: duration,
  maxResponseSize: z.int().positive(),
  tls: settings({
    ca: pems,
    cert: pems,
    key: pems,
    pfx: bytes,
    passphrase: z.string(),
    servername: text,
    minVersion: z.enum(['TLSv1.2', 'TLSv1.3']),
    ciphers: text,
    rejectUnauthorized: z.boolean(),
  }),
  http2: z.boolean(),
  strategy: z.enum(['ordered', 'round-robin']),
  readOnly: z.boolean(),
  failover: settings({
    timeout: z.number().nonnegative(),
    tries: z.int().positive(),
    retries: z.int().nonnegative(),
    backoff: z.number().nonnegative(),
  }),
  onFailover: callback,
  discovery: settings({ allow: callback, interval: duration }).refine((discovery) => has(discovery, 'allow'), {
    error: 'expected `allow`, a function that says which discovered addresses may be sent the credentials',
  }),
  leaderStore: withMethods('get', 'set'),
  transport: withMethods('send'),
  json: withMethods('parse', 'stringify'),
} satisfies Record<keyof ConnectOptions, z.ZodType>);

/** One line for each mistake in the options. No line quotes a value. */
export function findMistakes(options: unknown): string[] {
  const issues = schema.safeParse(options).error?.issues ?? [];
  return issues.map(({ path, message }) => `${path.join('.') || 'options'}: ${message}`);
}
