import type { Dispatcher } from 'undici';
import type { Address } from '../config/address';
import type { Settings } from '../config/settings';
import { SocketPool, type PooledSocket } from './socket-pool';
import { WireFailure, type Exchange, type Wire, type WireReply, type WireRequest } from './wire';

const MALFORMED_REQUEST_CODES: unknown[] = ['UND_ERR_INVALID_ARG', 'UND_ERR_NOT_SUPPORTED'];

/** Reaches one endpoint through undici. */
export class UndiciWire implements Wire {
  readonly #pool: SocketPool;
  readonly #settings: Settings;
  readonly #isPlainHttp1: boolean;

  constructor(address: Address, settings: Settings) {
    this.#pool = new SocketPool(address, settings);
    this.#settings = settings;
    this.#isPlainHttp1 = !address.secure && !settings.http2;
  }

  send({ method, path, headers, body }: WireRequest): Exchange {
    const socket = this.#pool.take();
    const exchange = new UndiciExchange(this.#pool, socket, this.#settings.maxResponseSize, this.#isPlainHttp1);
    // Without `reset: false`, undici closes the socket after a HEAD, and after a DELETE with a body.
    const options: Dispatcher.DispatchOptions = { method, path, headers, body, reset: false };
    if (this.#settings.http2 && body !== undefined && (method === 'DELETE' || method === 'OPTIONS')) {
      // Over HTTP/2, undici takes a body for these methods only as a list of chunks.
      options.headers = { ...headers, 'content-length': String(Buffer.byteLength(body)) };
      options.body = [Buffer.from(body)] as unknown as Buffer;
    }
    socket.client.dispatch(options, exchange);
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
  readonly #pool: SocketPool;
  readonly #isPlainHttp1: boolean;
  /** Until the exchange is over. */
  #socket: PooledSocket | undefined;
  #settle!: (outcome: WireReply | WireFailure) => void;
  #rawHeaders: Buffer[] = [];
  #chunks: Buffer[] = [];
  #bytesLeft: number;

  constructor(pool: SocketPool, socket: PooledSocket, maxResponseSize: number, isPlainHttp1: boolean) {
    this.#pool = pool;
    this.#isPlainHttp1 = isPlainHttp1;
    this.#socket = socket;
    this.#bytesLeft = maxResponseSize;
    this.outcome = new Promise((resolve) => (this.#settle = resolve));
  }

  cancel(): void {
    const socket = this.#socket;
    this.#socket = undefined;
    if (socket) void this.#pool.discard(socket);
  }

  readHeaders(): Record<string, string> {
    const headers: [string, string][] = [];
    for (let at = 0; at < this.#rawHeaders.length; at += 2) {
      headers.push([String(this.#rawHeaders[at]).toLowerCase(), String(this.#rawHeaders[at + 1])]);
    }
    return Object.fromEntries(headers);
  }

  /** Called when a socket is ready, just before the request is written to it. */
  onConnect(): void {
    this.sent = true;
  }

  onHeaders(status: number, rawHeaders: Buffer[]): boolean {
    this.status = status;
    this.#rawHeaders = rawHeaders;
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.#bytesLeft -= chunk.length;
    if (this.#bytesLeft >= 0) this.#chunks.push(chunk);
    else this.#settle(new WireFailure('too_large'));
    return true;
  }

  onComplete(): void {
    if (this.#socket) this.#pool.giveBack(this.#socket);
    this.#socket = undefined;
    const chunks = this.#chunks;
    this.text = (chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks)).toString();
    chunks.length = 0;
    this.#settle(this);
  }

  onError(error: NodeJS.ErrnoException): void {
    // A server runs no request that it has only in part. Under TLS or HTTP/2, the failed write could be another one.
    const isUnwritten = this.#isPlainHttp1 && error.syscall === 'write' && this.status === 0;
    if (isUnwritten) this.sent = false;
    const isMalformed = !this.sent && MALFORMED_REQUEST_CODES.includes(error.code);
    this.#settle(new WireFailure(isMalformed ? 'malformed' : 'network', error));
  }
}
