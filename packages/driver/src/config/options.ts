import type { DriverError } from '../errors/driver-error';
import type { JsonCodec, Transport } from '../transport/transport';

/** A user's name and password, or an access token in place of the password. */
export interface PasswordAuth {
  username?: string;
  password?: string;
  /** Log in for a JWT, and renew it before it expires, instead of sending the password with every request. */
  jwt?: boolean;
}

/** A JWT that was obtained elsewhere. A function is called again when its token expires or is refused. */
export interface TokenAuth {
  token: string | (() => string | Promise<string>);
}

type Pem = string | Uint8Array;

/** Settings for encrypted endpoints, with the meanings that they have in Node's `tls.connect`. */
export interface TlsOptions {
  ca?: Pem | Pem[];
  cert?: Pem | Pem[];
  key?: Pem | Pem[];
  pfx?: Uint8Array;
  passphrase?: string;
  servername?: string;
  minVersion?: 'TLSv1.2' | 'TLSv1.3';
  ciphers?: string;
  /** True by default. Without it, anyone on the path can read the credentials. */
  rejectUnauthorized?: boolean;
}

/** Limits on repeating a call. The call's `timeout` bounds them all. */
export interface FailoverOptions {
  /** Milliseconds to wait through an election, a start-up or an overload. 30,000 by default. */
  timeout?: number;
  /** How often the endpoints are tried during that wait. 40 by default. */
  tries?: number;
  /** How often a request that is safe to repeat is repeated after its reply was lost. 4 by default. */
  retries?: number;
  /** Milliseconds for which a failed endpoint is avoided; doubled by each failed check, up to 32 times. 500 by default. */
  backoff?: number;
}

/** Lets the driver use servers that are not listed under `endpoints`. */
export interface DiscoveryOptions {
  /** Decides whether an address that a server or the leader store names may be sent the credentials. */
  allow: (endpoint: URL) => boolean;
  /** Milliseconds between two looks at the list of coordinators, while there is traffic. 60,000 by default. */
  interval?: number;
}

/** Remembers the last known leader, so that a new process asks it first. Its failures are ignored. */
export interface LeaderStore {
  get(): string | null | undefined | Promise<string | null | undefined>;
  set(endpoint: string): void | Promise<void>;
}

/** An endpoint that was in use has failed. */
export interface FailoverEvent {
  from: string;
  /** The endpoint that is next in line, or undefined if all have failed. */
  to: string | undefined;
  error: DriverError;
}

/** The options of `connect`. Times are in milliseconds. */
export interface ConnectOptions {
  /** In order of precedence. Falls back to ARANGO_URL, ADB_URL and `http://localhost:8529`. */
  endpoints?: string | readonly string[];
  /** Falls back to ARANGO_DATABASE, ADB_DB and `_system`. */
  database?: string;
  /** Falls back to the URL, ARANGO_USER and ARANGO_PASSWORD, ADB_USER and ADB_PWD, and `root`. False sends none. */
  auth?: PasswordAuth | TokenAuth | false;
  /** Sent with every request. They never replace a header that the driver sets. */
  headers?: Readonly<Record<string, string>>;
  /** The most calls in flight, each on a socket of its own. 32 by default. */
  poolSize?: number;
  /** The most calls that wait for the pool; one more fails with `overloaded`. 10,000 by default. */
  maxQueueSize?: number;
  /** Bounds a whole call, with its waiting and retries. 60,000 by default; `Infinity` for none. */
  timeout?: number;
  /** 5,000 by default. */
  connectTimeout?: number;
  /** When an unused socket is closed. 4,000 by default, which is sooner than servers and most proxies close theirs. */
  idleTimeout?: number;
  /** The largest reply, in bytes. 256 MiB by default. */
  maxResponseSize?: number;
  tls?: TlsOptions;
  /** Speak HTTP/2: negotiated on encrypted endpoints, and assumed on plain ones. */
  http2?: boolean;
  /** `ordered`, the default, uses the first available endpoint; `round-robin` takes them in turn. */
  strategy?: 'ordered' | 'round-robin';
  /** Prefer followers, allow dirty reads, and refuse every call that is not known to be a read. */
  readOnly?: boolean;
  failover?: FailoverOptions;
  /** Called when an endpoint fails. What it throws is ignored. */
  onFailover?: (event: FailoverEvent) => void;
  discovery?: DiscoveryOptions;
  leaderStore?: LeaderStore;
  /** Replaces the built-in HTTP client. */
  transport?: Transport;
  /** Replaces `JSON`. */
  json?: JsonCodec;
}
