import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createHttpServer } from './http/server';
import { Services } from './http/services';
import { checkOptions, EmbeddedError, type EmbeddedOptions } from './options';

/** A running engine. */
export interface EmbeddedEngine {
  /** Such as `http://127.0.0.1:41234`. */
  readonly url: string;
  /** Stops serving, ends what still runs and forgets all data. It can be called more than once. */
  close(): Promise<void>;
}

/**
 * Starts an in-memory server that speaks ArangoDB's HTTP API and AQL, in this process.
 *
 * @example
 * const engine = await startEmbedded();
 * const version = await fetch(`${engine.url}/_api/version`);
 * await engine.close();
 */
export async function startEmbedded(options: EmbeddedOptions = {}): Promise<EmbeddedEngine> {
  checkOptions(options);
  const { host = '127.0.0.1', port = 0 } = options;
  const services = new Services(options);
  const server = createHttpServer(services);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    services.close();
    const reason = (cause as NodeJS.ErrnoException).code;
    const advice = reason === 'EADDRINUSE' ? 'Stop what uses the port, or leave port out.' : 'Check host and port.';
    const message = `The embedded engine could not listen on ${host}:${port} (${reason}). ${advice}`;
    throw new EmbeddedError('listen_failed', message, { cause });
  }
  const bound = server.address() as AddressInfo;
  let closed: Promise<void> | undefined;
  return {
    url: `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`,
    close: () =>
      (closed ??= new Promise((resolve) => {
        services.close();
        server.close(() => resolve());
        server.closeAllConnections();
      })),
  };
}
