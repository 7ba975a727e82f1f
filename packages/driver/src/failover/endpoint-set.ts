import type { Address } from '../config/address';
import type { Settings } from '../config/settings';
import { Deadline } from '../connection/deadline';
import type { DriverError } from '../errors/driver-error';
import { checkAvailability, type Send } from './availability';
import { isAllowed, listCoordinators, readAddress } from './discovery';
import { Endpoint } from './endpoint';
import { ignoringFailure, publishFailover } from './events';

const LEADER_STORE_TIMEOUT = 250;
const DISCOVERY_INTERVAL = 60_000;

/** The servers of one deployment, and the choice among them. */
export class EndpointSet {
  readonly #settings: Settings;
  readonly #send: Send;
  /** In order of precedence: the configured ones, then the discovered. */
  #endpoints: Endpoint[];
  /** Those that the cluster no longer lists, which may still own a cursor or a transaction. */
  readonly #retired = new Map<string, Endpoint>();
  /** Named by a follower or by the store. It goes first until it fails. */
  #leader: Endpoint | undefined;
  #turn = 0;
  #storedUrl: string | undefined;
  #storeRead: Promise<void> | 'pending' | 'done';
  #discoverAt = 0;

  constructor(settings: Settings, send: Send) {
    this.#settings = settings;
    this.#send = send;
    // A lone endpoint is used whatever a check might say.
    const state = settings.addresses.length > 1 ? 'unchecked' : 'ready';
    this.#endpoints = settings.addresses.map((address) => new Endpoint(address, settings, state));
    this.#storeRead = this.#tracksLeader ? 'pending' : 'done';
  }

  get size(): number {
    return this.#endpoints.length;
  }

  get all(): readonly Endpoint[] {
    return this.#endpoints;
  }

  /** What the first calls must wait for: the leader store, briefly. */
  get starting(): Promise<void> | undefined {
    if (this.#storeRead === 'done') return undefined;
    if (this.#storeRead === 'pending') this.#storeRead = this.#recallLeader();
    return this.#storeRead;
  }

  /** The best endpoint that has not been tried. Those whose back-off is over are checked in the background. */
  pick(tried?: ReadonlySet<Endpoint>): Endpoint | undefined {
    if (this.#leader && !tried?.has(this.#leader)) return this.#leader;
    const endpoints = this.#endpoints;
    const rotates = this.#settings.strategy === 'round-robin';
    let fallback: Endpoint | undefined;
    for (let step = 0; step < endpoints.length; step++) {
      const index = (this.#turn + step) % endpoints.length;
      const endpoint = endpoints[index]!;
      if (tried?.has(endpoint)) continue;
      if (endpoint.state === 'unchecked') return endpoint;
      if (endpoint.state === 'ready') {
        if (rotates) this.#turn = index + 1;
        return endpoint;
      }
      if (endpoints.length > 1 && performance.now() >= endpoint.recheckAt) void this.check(endpoint);
      if (!fallback || (fallback.state === 'down' && endpoint.state === 'standby')) fallback = endpoint;
    }
    return fallback;
  }

  /** Calls that arrive together share one check. It never rejects. */
  check(endpoint: Endpoint): Promise<void> {
    return (endpoint.check ??= checkAvailability(endpoint, this.#settings, this.#send).then((result) => {
      endpoint.check = undefined;
      if (result === 'ready') return endpoint.markReady();
      if (endpoint === this.#leader) this.#leader = undefined;
      if (result === 'standby') endpoint.setAside('standby');
      else if (endpoint.state === 'down' || result.code === 'aborted') endpoint.setAside('down');
      else this.failed(endpoint, result);
    }));
  }

  /** Notes that an endpoint has answered a call. */
  served(endpoint: Endpoint): void {
    if (endpoint.state === 'down') endpoint.markReady();
    const { leaderStore, discovery } = this.#settings;
    if (this.#tracksLeader && endpoint.state === 'ready' && endpoint.url !== this.#storedUrl) {
      this.#storedUrl = endpoint.url;
      void ignoringFailure(() => leaderStore?.set(endpoint.url));
    }
    if (discovery && performance.now() >= this.#discoverAt) {
      this.#discoverAt = performance.now() + (discovery.interval ?? DISCOVERY_INTERVAL);
      void ignoringFailure(() => this.#discover());
    }
  }

  /** Takes an endpoint out of use. Many calls may report one failure, which is announced once. */
  failed(endpoint: Endpoint, error: DriverError): void {
    if (endpoint === this.#leader) this.#leader = undefined;
    if (endpoint.state === 'down') return;
    endpoint.setAside('down');
    const from = endpoint.url;
    const to = (this.#leader ?? this.#endpoints.find(({ state }) => state !== 'down'))?.url;
    publishFailover({ from, to, code: error.code, status: error.status, errorNum: error.errorNum });
    void ignoringFailure(() => this.#settings.onFailover?.({ from, to, error }));
  }

  /** Puts the named server first, if it may be sent the credentials. */
  follow(leader: unknown): void {
    const address = readAddress(leader);
    const endpoint = address && this.#admit(address);
    if (endpoint) this.#leader = endpoint;
  }

  async destroy(): Promise<void> {
    await Promise.all([...this.#endpoints, ...this.#retired.values()].map((endpoint) => endpoint.destroy()));
  }

  get #tracksLeader(): boolean {
    const { leaderStore, strategy, readOnly } = this.#settings;
    return leaderStore !== undefined && strategy === 'ordered' && !readOnly;
  }

  #admit(address: Address): Endpoint | undefined {
    // A server knows nothing of the path prefix under which it was configured.
    const known =
      this.#endpoints.find(({ url }) => url === address.url) ??
      this.#endpoints.find((other) => !other.address.socketPath && other.address.origin === address.url);
    if (known || !isAllowed(address, this.#settings)) return known;
    const endpoint = this.#retired.get(address.url) ?? new Endpoint(address, this.#settings, 'unchecked');
    this.#retired.delete(address.url);
    this.#endpoints.push(endpoint);
    return endpoint;
  }

  async #recallLeader(): Promise<void> {
    const deadline = new Deadline(undefined, LEADER_STORE_TIMEOUT);
    const stored = await deadline.wait(ignoringFailure(() => this.#settings.leaderStore?.get()));
    deadline.dispose();
    this.follow(stored);
    this.#storeRead = 'done';
  }

  async #discover(): Promise<void> {
    const listed = (await listCoordinators(this.#send)).map((address) => this.#admit(address));
    if (listed.length === 0) return;
    const configured = this.#settings.addresses.length;
    const unlisted = this.#endpoints.slice(configured).filter((endpoint) => !listed.includes(endpoint));
    this.#endpoints = this.#endpoints.filter((endpoint) => !unlisted.includes(endpoint));
    if (this.#leader && unlisted.includes(this.#leader)) this.#leader = undefined;
    for (const endpoint of unlisted) this.#retired.set(endpoint.url, endpoint);
  }
}
