import type { IncomingMessage } from 'node:http';
import { Rights } from '../auth/rights';
import { ArangoError, badParameter, ErrorNum, notImplemented } from '../errors';
import { isObject, type Value } from '../values';
import { checkBodyHeaders, parseJson, readBody } from './body';
import { failure, type Reply, type Request } from './route';
import { Router } from './router';
import { ROUTES } from './routes';
import type { Services } from './services';

const MAX_URL_BYTES = 16 * 1024;
const TRUE_WORDS = ['true', 'yes', 'on', 'y', '1'];

const router = new Router(ROUTES);

interface Target {
  readonly databaseName: string;
  readonly path: string;
  readonly segments: readonly string[];
  readonly search: URLSearchParams;
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new ArangoError(ErrorNum.HTTP_BAD_PARAMETER, 'the path has a malformed percent-escape');
  }
}

/** Not through `URL`, which would collapse the legal document keys `.` and `..`. */
function parseTarget(url: string): Target {
  if (url.length > MAX_URL_BYTES) {
    throw new ArangoError(ErrorNum.HTTP_BAD_PARAMETER, `the URL is longer than ${MAX_URL_BYTES} bytes`, 414);
  }
  const [, database = '_system', path = '', search] =
    /^(?:\/_arango\/v0)?(?:\/_db\/([^/?]+))?([^?]*)(.*)$/.exec(url) ?? [];
  const segments = path.split('/').filter(Boolean).map(decode);
  return { databaseName: decode(database), path, segments, search: new URLSearchParams(search) };
}

function unauthorized(): Reply {
  const error = new ArangoError(ErrorNum.FORBIDDEN, 'not authorized to execute this request', 401);
  return failure(error, {}, { 'www-authenticate': 'Basic realm="ArangoDB"' });
}

function bodyAccessors(text: string): Pick<Request, 'text' | 'json' | 'object'> {
  let parsed: Value | undefined;
  const json = (): Value => (parsed ??= text.trim() === '' ? null : parseJson(text));
  return {
    text: () => text,
    json,
    object() {
      const body = json();
      if (!isObject(body)) throw badParameter('expecting a JSON object as the request body');
      return body;
    },
  };
}

/** Checks the login, finds the route and runs it. A body is read only once its sender is known. */
export async function dispatch(services: Services, message: IncomingMessage): Promise<Reply> {
  const method = message.method ?? 'GET';
  checkBodyHeaders(message);
  const { databaseName, path, segments, search } = parseTarget(message.url ?? '/');
  const match = router.find(method, segments);
  const openTo = match?.route.openTo;
  const rights = openTo === 'anyone' ? new Rights() : services.accounts.authenticate(message.headers.authorization);
  if (!rights || (!openTo && rights.onDatabase(databaseName) === 'none')) return unauthorized();
  if (!match) throw router.refusal(method, segments);
  if (['true', 'store'].includes(String(message.headers['x-arango-async']))) throw notImplemented('asynchronous jobs');
  const text = await readBody(message);
  return match.route.handle({
    services,
    database: services.engine.database(databaseName),
    rights,
    path,
    param: (name) => match.params.get(`:${name}`) ?? '',
    query: (name) => search.get(name) ?? undefined,
    flag(name, fallback = false) {
      const word = search.get(name);
      return word === null ? fallback : TRUE_WORDS.includes(word.toLowerCase());
    },
    header: (name) => message.headers[name]?.toString(),
    ...bodyAccessors(text),
  });
}
