import { abandonPromise } from 'arango-ecto/errors';
import { DriverError } from '../errors/driver-error';
import { parseEndpoint, type Address, type ParsedEndpoint } from './address';
import { checkOptions } from './check-options';
import type { ConnectOptions, FailoverOptions, PasswordAuth, TokenAuth } from './options';

type LeftOptional = 'database' | 'tls' | 'onFailover' | 'discovery' | 'leaderStore' | 'transport';

/** The options, checked and completed from the URLs, the environment and the defaults. */
export interface Settings
  extends
    Required<Omit<ConnectOptions, LeftOptional | 'endpoints' | 'auth' | 'failover'>>,
    Pick<ConnectOptions, LeftOptional> {
  addresses: Address[];
  auth: Required<PasswordAuth> | TokenAuth | false;
  failover: Required<FailoverOptions>;
}

const DEFAULTS = {
  headers: {},
  poolSize: 32,
  maxQueueSize: 10_000,
  timeout: 60_000,
  connectTimeout: 5_000,
  idleTimeout: 4_000,
  maxResponseSize: 256 * 2 ** 20,
  http2: false,
  strategy: 'ordered',
  readOnly: false,
  json: JSON,
} satisfies ConnectOptions;

const FAILOVER_DEFAULTS = { timeout: 30_000, tries: 40, retries: 4, backoff: 500 };

type Environment = Readonly<Record<string, string | undefined>>;

export function resolveSettings(options: ConnectOptions = {}, env: Environment = process.env): Settings {
  // A promise has no keys, so it would pass for no options and lead to the default server.
  if (abandonPromise(options))
    throw new DriverError('invalid_options', 'The connection options are a promise. Await it first.');
  const given = withoutUndefined(options);
  checkOptions(given);
  const { endpoints, auth, database, failover = {}, ...rest } = given;
  const parsed = parseEndpoints(endpoints, env);
  return {
    ...DEFAULTS,
    ...rest,
    addresses: [...new Map(parsed.map(({ address }) => [address.url, address])).values()],
    database: database ?? sharedPart(parsed, 'database') ?? (env.ARANGO_DATABASE || env.ADB_DB || undefined),
    auth: resolveAuth(auth, parsed, env),
    failover: { ...FAILOVER_DEFAULTS, ...withoutUndefined(failover) },
  };
}

function withoutUndefined<T extends object>(options: T): T {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) return options;
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as T;
}

function parseEndpoints(endpoints: ConnectOptions['endpoints'], env: Environment): ParsedEndpoint[] {
  if (endpoints !== undefined) {
    return [endpoints].flat().map((text, index) => parseEndpoint(text, `Endpoint ${index + 1}`));
  }
  const variable = env.ARANGO_URL ? 'ARANGO_URL' : 'ADB_URL';
  const list = env[variable] || 'http://localhost:8529';
  // A comma that stands before an "@" of the same URL is part of a password.
  const texts = list.split(/,(?![^/@]*@)/).filter((text, index) => index === 0 || text.trim() !== '');
  return texts.map((text, index) => parseEndpoint(text, `Endpoint ${index + 1} of ${variable}`));
}

function resolveAuth(auth: ConnectOptions['auth'], parsed: ParsedEndpoint[], env: Environment): Settings['auth'] {
  if (auth === false) return false;
  const { token, username, password, jwt = false }: PasswordAuth & Partial<TokenAuth> = auth ?? {};
  if (token !== undefined) return { token };
  return {
    username: username ?? sharedPart(parsed, 'username') ?? (env.ARANGO_USER || env.ADB_USER || 'root'),
    password: password ?? sharedPart(parsed, 'password') ?? env.ARANGO_PASSWORD ?? env.ADB_PWD ?? '',
    jwt,
  };
}

/** The endpoints are one deployment, so those that name a user, a password or a database must agree. */
function sharedPart(parsed: ParsedEndpoint[], part: 'username' | 'password' | 'database'): string | undefined {
  const [first, other] = new Set(parsed.flatMap((endpoint) => endpoint[part] ?? []));
  if (other === undefined) return first;
  throw new DriverError(
    'invalid_options',
    `The endpoints differ in their ${part}, but one pool serves one deployment. Give it once, or connect twice.`,
  );
}
