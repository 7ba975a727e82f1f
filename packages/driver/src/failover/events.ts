import { channel } from 'node:diagnostics_channel';
import type { DriverErrorCode } from '../errors/driver-error';
import type { HttpMethod } from '../transport/transport';

/** Published on the diagnostics channel `arango-ecto:retry` before a request or a transaction is run again. */
export interface RetryMessage {
  /** Undefined when a whole transaction is run again. */
  method: HttpMethod | undefined;
  /** The family of the path, such as `/_api/document`: no key, name or value. */
  api: string;
  /** The endpoint that failed. */
  endpoint: string | undefined;
  /** The number of the attempt that failed, from 1. */
  attempt: number;
  /** Milliseconds until the next attempt. */
  delay: number;
  code: DriverErrorCode;
  status: number | undefined;
  errorNum: number | undefined;
}

/** Published on the diagnostics channel `arango-ecto:failover` when an endpoint is taken out of use. */
export interface FailoverMessage {
  from: string;
  /** The endpoint that is next in line, or undefined if all have failed. */
  to: string | undefined;
  code: DriverErrorCode;
  status: number | undefined;
  errorNum: number | undefined;
}

const retryChannel = channel('arango-ecto:retry');
const failoverChannel = channel('arango-ecto:failover');

export function publishRetry(message: RetryMessage): void {
  retryChannel.publish(message);
}

export function publishFailover(message: FailoverMessage): void {
  failoverChannel.publish(message);
}

/** Runs a user's hook, whose failure must never become a request's. */
export async function ignoringFailure<T>(hook: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await hook();
  } catch {
    return undefined;
  }
}
