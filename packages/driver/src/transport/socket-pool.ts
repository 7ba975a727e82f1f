import type { Socket } from 'node:net';
import type { buildConnector, Client } from 'undici';
import type { Address } from '../config/address';
import type { Settings } from '../config/settings';
import { undici } from './undici-parts';

/** One socket, which its client opens when it is needed and closes when it has been idle. */
export interface PooledSocket {
  readonly client: Client;
  connecting: Socket | undefined;
  idleTimer: NodeJS.Timeout | undefined;
}

/**
 * The sockets to one endpoint, each carrying one request at a time. The callers bound their number.
 * undici's own Pool is not used, as it keeps requests that were given up in its queue until a socket connects.
 */
export class SocketPool {
  readonly #origin: string;
  readonly #settings: Settings;
  readonly #connector: buildConnector.connector;
  readonly #all = new Set<PooledSocket>();
  /** The one used last is taken first, so that the rest fall idle and are retired. */
  readonly #free: PooledSocket[] = [];

  constructor({ origin, secure, socketPath }: Address, settings: Settings) {
    this.#origin = origin;
    this.#settings = settings;
    this.#connector = undici.buildConnector({
      ...(secure ? settings.tls : { useH2c: settings.http2 }),
      allowH2: settings.http2,
      socketPath,
      timeout: settings.connectTimeout,
    } as buildConnector.BuildOptions);
  }

  take(): PooledSocket {
    const socket = this.#free.pop() ?? this.#create();
    clearTimeout(socket.idleTimer);
    return socket;
  }

  giveBack(socket: PooledSocket): void {
    this.#free.push(socket);
    // undici retires idle sockets only for HTTP/1.1.
    if (!this.#settings.http2) return;
    socket.idleTimer = setTimeout(() => {
      this.#free.splice(this.#free.indexOf(socket), 1);
      void this.discard(socket);
    }, this.#settings.idleTimeout).unref();
  }

  /** Closes the socket. A request that is waiting for it is never sent. */
  async discard(socket: PooledSocket): Promise<void> {
    if (!this.#all.delete(socket)) return;
    clearTimeout(socket.idleTimer);
    const destroyed = socket.client.destroy();
    socket.connecting?.destroy(new Error('The connection is no longer wanted.'));
    await destroyed;
  }

  async destroy(): Promise<void> {
    this.#free.length = 0;
    await Promise.all([...this.#all].map((socket) => this.discard(socket)));
  }

  #create(): PooledSocket {
    const { http2, idleTimeout } = this.#settings;
    const connect: buildConnector.connector = (target, callback) => {
      // The connector returns its socket, though its type does not say so.
      socket.connecting = this.#connector(target, (...result) => {
        socket.connecting = undefined;
        callback(...result);
      }) as unknown as Socket;
    };
    const client = new undici.Client(this.#origin, {
      connect,
      allowH2: http2,
      keepAliveTimeout: idleTimeout,
      keepAliveMaxTimeout: idleTimeout,
      // Each call has a deadline of its own.
      headersTimeout: 0,
      bodyTimeout: 0,
    });
    const socket: PooledSocket = { client, connecting: undefined, idleTimer: undefined };
    this.#all.add(socket);
    return socket;
  }
}
