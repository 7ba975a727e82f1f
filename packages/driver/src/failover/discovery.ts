import { parseEndpoint, type Address } from '../config/address';
import type { Settings } from '../config/settings';
import { isRecord } from '../errors/arguments';
import type { Send } from './availability';

/** Reads an address that came from a server or a store. Only its place counts, never credentials in it. */
export function readAddress(text: unknown): Address | undefined {
  try {
    return typeof text === 'string' && text !== '' ? parseEndpoint(text).address : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the user lets an address that is not configured have the credentials. */
export function isAllowed(address: Address, { discovery, addresses }: Settings): boolean {
  if (!discovery || address.socketPath !== undefined) return false;
  // Whatever `allow` says, a pool that is configured with TLS alone never falls back to plain text.
  if (!address.secure && addresses.every(({ secure }) => secure)) return false;
  try {
    return discovery.allow(new URL(address.url)) === true;
  } catch {
    return false;
  }
}

/** The coordinators that the cluster lists. A single server answers with an error. */
export async function listCoordinators(send: Send): Promise<Address[]> {
  const { body } = await send({ kind: 'read', purpose: 'discovery', method: 'GET', path: '/_api/cluster/endpoints' });
  const entries: unknown[] = isRecord(body) && Array.isArray(body.endpoints) ? body.endpoints : [];
  return entries.flatMap((entry) => readAddress(isRecord(entry) && entry.endpoint) ?? []);
}
