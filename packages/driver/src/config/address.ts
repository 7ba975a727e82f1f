import { DriverError } from '../errors/driver-error';

/** Where a server listens. It holds no credentials, so it is safe to show. */
export interface Address {
  /** The one spelling under which the endpoint is compared and reported. */
  readonly url: string;
  readonly origin: string;
  /** Goes before every path; empty, or with a leading slash. */
  readonly pathPrefix: string;
  readonly socketPath?: string;
  readonly secure: boolean;
}

/** Everything that the text of an endpoint can say. */
export interface ParsedEndpoint {
  address: Address;
  username?: string;
  password?: string;
  database?: string;
}

const ARANGO_PORT = '8529';
const SECURE_SCHEMES = ['https', 'ssl', 'tls'];
const PLAIN_SCHEMES = ['http', 'tcp'];

/** Reads any spelling of an endpoint. Its errors never quote the text, which may hold a password. */
export function parseEndpoint(text: string, what = 'The endpoint'): ParsedEndpoint {
  const refuse = (reason: string): DriverError =>
    new DriverError(
      'invalid_options',
      `${what} ${reason}. Write it like http://host:8529, ssl://user:password@host:8529 or ` +
        'http+unix:///tmp/arangodb.sock, and percent-encode special characters in credentials.',
    );

  const [, spelling = 'tcp', rest = ''] = /^(?:([a-z+]+):\/\/)?(.*)$/is.exec(text.trim()) ?? [];
  const lowered = spelling.toLowerCase();
  const scheme = lowered === 'unix' ? 'tcp' : lowered.replace(/\+unix$/, '');
  const secure = SECURE_SCHEMES.includes(scheme);
  if (!secure && !PLAIN_SCHEMES.includes(scheme)) {
    throw refuse(scheme === 'vst' ? 'asks for VelocyStream, which ArangoDB 3.12 dropped' : 'has an unknown scheme');
  }
  const protocol = secure ? 'https' : 'http';

  const socketPath = scheme === lowered ? /^unix:(\/.*)$/.exec(rest)?.[1] : rest;
  if (socketPath !== undefined) {
    if (!/^\/./.test(socketPath)) throw refuse('lacks the absolute path of a socket');
    const url = `${protocol}+unix://${socketPath}`;
    return { address: { url, origin: `${protocol}://localhost`, pathPrefix: '', socketPath, secure } };
  }

  const parsed = rest.startsWith('/') ? undefined : parseUrl(protocol, rest, scheme !== protocol);
  if (!parsed) throw refuse('is not a valid URL');
  return parsed;
}

/** The end of an address that was copied from a browser. */
const WEB_INTERFACE = /\/_admin\/aardvark(\/.*)?$/;

function parseUrl(protocol: string, rest: string, isArangoScheme: boolean): ParsedEndpoint | undefined {
  try {
    const url = new URL(`${protocol}://${rest}`);
    // With an unescaped "/", "?" or "#" in a password, part of it would be taken for the host and the path.
    const path = url.pathname.replace(WEB_INTERFACE, '');
    const hasTail = path === url.pathname ? url.search || url.hash : (url.search + url.hash).includes('@');
    if (hasTail || url.pathname.includes('@')) return undefined;
    if (isArangoScheme && !/^[^/]*:\d+(\/|$)/.test(rest)) url.port = ARANGO_PORT;
    const [, pathPrefix = '', database] = /^(.*?)(?:\/_db\/([^/]+))?\/*$/.exec(path) ?? [];
    const decode = (part?: string): string | undefined => (part ? decodeURIComponent(part) : undefined);
    return {
      address: { url: url.origin + pathPrefix, origin: url.origin, pathPrefix, secure: protocol === 'https' },
      username: decode(url.username),
      password: decode(url.password),
      database: decode(database),
    };
  } catch {
    // Node's own error would carry the whole text.
    return undefined;
  }
}
