import type { Settings } from '../config/settings';
import { isRecord } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import type { ApiRequest, Reply } from './api-request';

/** The share of a token's life after which it is replaced. */
const RENEW_AFTER = 0.9;

type TokenSource = () => unknown;

/** Supplies the `authorization` header, and renews the token behind it. */
export class Credentials {
  #header: string | undefined;
  #source: TokenSource | undefined;
  #renewAt = 0;
  #renewal: Promise<void> | undefined;

  constructor(auth: Settings['auth'], send: (request: ApiRequest) => Promise<Reply>) {
    if (auth === false) return;
    if ('token' in auth) {
      if (typeof auth.token === 'function') this.#source = auth.token;
      else this.#header = `Bearer ${auth.token}`;
    } else if (auth.jwt) {
      const body = { username: auth.username, password: auth.password };
      this.#source = async () => {
        const reply = await send({ kind: 'read', purpose: 'login', method: 'POST', path: '/_open/auth', body });
        return isRecord(reply.body) ? reply.body.jwt : undefined;
      };
    } else {
      this.#header = `Basic ${Buffer.from(`${auth.username}:${auth.password}`).toString('base64')}`;
    }
  }

  get header(): string | undefined {
    return this.#header;
  }

  get needsRenewal(): boolean {
    return this.#source !== undefined && Date.now() >= this.#renewAt;
  }

  /** Calls that need a token at the same time share one login. */
  renew(): Promise<void> {
    return (this.#renewal ??= this.#fetchToken().finally(() => (this.#renewal = undefined)));
  }

  /** Stops waiting for a renewal that hangs, so that the next call starts its own. */
  abandonRenewal(): void {
    this.#renewal = undefined;
  }

  /** Notes that a server refused this header. True if another can be had. */
  refused(header: string | undefined): boolean {
    if (header === this.#header) this.#renewAt = 0;
    return this.#source !== undefined;
  }

  async #fetchToken(): Promise<void> {
    let token: unknown;
    try {
      token = await this.#source?.();
    } catch (cause) {
      if (cause instanceof DriverError) throw cause;
      throw new DriverError('unauthorized', 'The function given as `auth.token` failed; see the cause.', { cause });
    }
    if (typeof token !== 'string' || token === '') {
      throw new DriverError('unauthorized', 'The login, or the function given as `auth.token`, gave no token.');
    }
    this.#header = `Bearer ${token}`;
    this.#renewAt = Date.now() + lifetimeOf(token) * RENEW_AFTER;
  }
}

/** Milliseconds, by the issuer's own clock where it can be. A token that does not tell is used until it is refused. */
function lifetimeOf(token: string): number {
  try {
    const claims = JSON.parse(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString()) as Record<string, number>;
    const seconds = (claims.exp ?? Infinity) - (claims.iat ?? Date.now() / 1000);
    return seconds > 0 ? seconds * 1000 : Infinity;
  } catch {
    return Infinity;
  }
}
