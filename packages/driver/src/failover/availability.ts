import type { Settings } from '../config/settings';
import type { ApiRequest, Reply } from '../connection/api-request';
import { isRecord } from '../errors/arguments';
import type { DriverError } from '../errors/driver-error';
import type { Endpoint } from './endpoint';

export type Send = (request: ApiRequest) => Promise<Reply>;

/** Asks a server whether it can serve this pool. The error says why it cannot. */
export async function checkAvailability(
  endpoint: Endpoint,
  { readOnly, connectTimeout }: Settings,
  send: Send,
): Promise<'ready' | 'standby' | DriverError> {
  async function isReadOnly(path: string): Promise<boolean> {
    const options = { timeout: connectTimeout };
    const { body } = await send({ kind: 'read', purpose: 'probe', method: 'GET', path, endpoint, options });
    return isRecord(body) && body.mode === 'readonly';
  }

  try {
    return (await isReadOnly('/_admin/server/availability')) === readOnly ? 'ready' : 'standby';
  } catch (caught) {
    const error = caught as DriverError;
    // A gateway may hide this path, which says nothing against the server.
    if (error.status !== undefined && error.status >= 400 && error.status < 500) return 'ready';
    if (!readOnly || error.status !== 503) return error;
    // A follower calls itself unavailable, yet serves dirty reads.
    const isFollower = error.code === 'no_leader' || (await isReadOnly('/_admin/server/mode').catch(() => false));
    return isFollower ? 'ready' : error;
  }
}
