import type { Address } from '../config/address';
import type { Settings } from '../config/settings';
import type { PreparedRequest } from '../connection/api-request';
import { CustomWire } from '../transport/custom-wire';
import type { Exchange, Wire } from '../transport/wire';

const MAX_BACKOFF_DOUBLINGS = 5;

/**
 * - `unchecked`: its availability must be checked before it is used.
 * - `ready`: in use.
 * - `standby`: it works, but in the wrong role: read-only for a pool that writes, or the reverse.
 * - `down`: it failed, and is used only when no other is left.
 */
export type EndpointState = 'unchecked' | 'ready' | 'standby' | 'down';

/** One server, with its sockets and its health. */
export class Endpoint {
  readonly address: Address;
  readonly url: string;
  state: EndpointState;
  /** When an endpoint that is not ready is due for another check. */
  recheckAt = 0;
  /** The availability check that is under way. */
  check: Promise<void> | undefined;
  readonly #settings: Settings;
  readonly #wire: Wire;
  #setbacks = 0;

  constructor(address: Address, settings: Settings, state: EndpointState) {
    this.address = address;
    this.url = address.url;
    this.state = state;
    this.#settings = settings;
    this.#wire = createWire(address, settings);
  }

  send({ request, path, payload }: PreparedRequest, headers: Readonly<Record<string, string>>): Exchange {
    return this.#wire.send({ method: request.method, path: this.address.pathPrefix + path, headers, body: payload });
  }

  markReady(): void {
    this.state = 'ready';
    this.#setbacks = 0;
  }

  /** Takes the endpoint out of use, for longer each time in a row. */
  setAside(state: 'standby' | 'down'): void {
    this.state = state;
    const doublings = Math.min(this.#setbacks++, MAX_BACKOFF_DOUBLINGS);
    this.recheckAt = performance.now() + this.#settings.failover.backoff * 2 ** doublings;
  }

  destroy(): Promise<void> {
    return this.#wire.destroy();
  }
}

function createWire(address: Address, settings: Settings): Wire {
  if (settings.transport) return new CustomWire(address, settings.transport, settings.maxResponseSize);
  // A program that only builds queries or changesets never pays for loading undici.
  const { UndiciWire } = require('../transport/undici-wire') as typeof import('../transport/undici-wire');
  return new UndiciWire(address, settings);
}
