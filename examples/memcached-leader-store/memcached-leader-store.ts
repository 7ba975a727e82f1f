import { createHash } from 'node:crypto';
import { Client } from 'memjs';
import type { LeaderStore } from 'arango-ecto/driver';

const SECONDS_TO_REMEMBER = 600;

/**
 * Keeps the last known leader of a deployment in memcached, where all your processes find it.
 * The driver ignores a store that fails or is slow, so there is nothing to catch here.
 */
export class MemcachedLeaderStore implements LeaderStore {
  readonly #client: Client;
  readonly #key: string;

  /** `servers` is a list such as `cache1:11211,cache2:11211`; `deployment` is any name that those processes share. */
  constructor(servers: string, deployment: string) {
    this.#client = Client.create(servers, { timeout: 0.5, retries: 1, logger: { log: () => undefined } });
    // Hashed, because memcached takes no key of more than 250 bytes.
    this.#key = `arango-leader:${createHash('sha256').update(deployment).digest('hex')}`;
  }

  async get(): Promise<string | undefined> {
    const { value } = await this.#client.get(this.#key);
    return value?.toString();
  }

  async set(endpoint: string): Promise<void> {
    await this.#client.set(this.#key, endpoint, { expires: SECONDS_TO_REMEMBER });
  }

  close(): void {
    this.#client.close();
  }
}
