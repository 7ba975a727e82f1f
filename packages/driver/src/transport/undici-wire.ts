import { Pool, type Dispatcher } from 'undici';
import type { Address } from '../config/address';
import type { Settings } from '../config/settings';
import { WireFailure, type Exchange, type Wire, type WireReply, type WireRequest } from './wire';

const MALFORMED_REQUEST_CODES: unknown[] = ['UND_ERR_INVALID_ARG', 'UND_ERR_NOT_SUPPORTED'];

/** The sockets to one endpoint. */
export class UndiciWire implements Wire {
  readonly #pool: Pool;
  readonly #maxResponseSize: number;

  constructor(address: Address, settings: Settings) {
    const connect = {
      ...(address.secure ? settings.tls : { useH2c: settings.http2 }),
      socketPath: address.socketPath,
      timeout: settings.connectTimeout,
    };
    this.#maxResponseSize = settings.maxResponseSize;
    this.#pool = new Pool(address.origin, {
      connections: settings.poolSize,
      connect: connect as Pool.Options['connect'],
      allowH2: settings.http2,
      keepAliveTimeout: settings.idleTimeout,
      keepAliveMaxTimeout: settings.idleTimeout,
      // Each call has a deadline of its own.
      headersTimeout: 0,
      bodyTimeout: 0,
    });
  }

  send({ method, path, headers, body }: WireRequest): Exchange {
    const exchange = new UndiciExchange(this.#maxResponseSize);
    // Without `reset: false`, undici closes the socket after a HEAD, and after a DELETE with a body.
    this.#pool.dispatch({ method, path, headers, body, reset: false }, exchange);
    return exchange;
  }

  destroy(): Promise<void> {
    return this.#pool.destroy();
  }
}

/** Uses undici's raw callbacks, since the newer ones parse the headers of every reply. */
class UndiciExchange implements Exchange, WireReply, Dispatcher.DispatchHandler {
  readonly outcome: Promise<WireReply | WireFailure>;
  sent = false;
  status = 0;
  text = '';
  #settle!: (outcome: WireReply | WireFailure) => void;
  #abort: (() => void) | undefined;
  #cancelled = false;
  #rawHeaders: Buffer[] = [];
  #chunks: Buffer[] = [];
  #bytesLeft: number;

  constructor(maxResponseSize: number) {
    this.#bytesLeft = maxResponseSize;
    this.outcome = new Promise((resolve) => (this.#settle = resolve));
  }

  cancel(): void {
    this.#cancelled = true;
    this.#abort?.();
  }

  readHeaders(): Record<string, string> {
    const headers: [string, string][] = [];
    for (let at = 0; at < this.#rawHeaders.length; at += 2) {
      headers.push([String(this.#rawHeaders[at]).toLowerCase(), String(this.#rawHeaders[at + 1])]);
    }
    return Object.fromEntries(headers);
  }

  /** Called when a socket is ready, just before the request is written to it. */
  onConnect(abort: () => void): void {
    if (this.#cancelled) return abort();
    this.#abort = abort;
    this.sent = true;
  }

  onHeaders(status: number, rawHeaders: Buffer[]): boolean {
    this.status = status;
    this.#rawHeaders = rawHeaders;
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.#bytesLeft -= chunk.length;
    if (this.#bytesLeft >= 0) {
      this.#chunks.push(chunk);
    } else {
      this.#settle(new WireFailure('too_large'));
      this.cancel();
    }
    return true;
  }

  onComplete(): void {
    const chunks = this.#chunks;
    this.text = (chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks)).toString();
    chunks.length = 0;
    this.#settle(this);
  }

  onError(error: NodeJS.ErrnoException): void {
    const isMalformed = !this.sent && MALFORMED_REQUEST_CODES.includes(error.code);
    this.#settle(new WireFailure(isMalformed ? 'malformed' : 'network', error));
  }
}
