import type { Endpoint } from '../failover/endpoint';
import type { HttpMethod } from '../transport/transport';

/** Options that every call takes. */
export interface CallOptions {
  /** Ends the call with `aborted`, or with `outcome_unknown` if a write has been sent. */
  signal?: AbortSignal;
  /** Milliseconds for the whole call, retries included. The connection's by default. */
  timeout?: number;
}

/**
 * What repeating a request would do, which the HTTP method does not tell.
 * - `read`: nothing; it may be repeated on any endpoint.
 * - `write`: it might apply twice.
 * - `replay`: the server answers as it did before, as for a numbered batch of a cursor or an abort.
 * - `commit`: a replay, but if no answer ever comes the outcome is unknown.
 * - `advance`: it would skip a batch of a cursor.
 */
export type RequestKind = 'read' | 'write' | 'replay' | 'commit' | 'advance';

export interface ApiRequest {
  kind: RequestKind;
  method: HttpMethod;
  /** Encoded, with its query string. */
  path: string;
  body?: unknown;
  /** With lower-case names. They win over every other header. */
  headers?: Record<string, string>;
  options?: CallOptions;
  /** Pins the request to the owner of a cursor or transaction. */
  endpoint?: Endpoint;
  /** An error number that is an expected answer: the reply then has no body. */
  tolerate?: number;
  /** How often to run it again after a write-write conflict. */
  conflictRetries?: number;
  /** Gets a reply that comes after the call has stopped waiting for it, to undo what the server has begun. */
  onLateReply?: (reply: Reply) => Promise<unknown>;
  /** Accepts a reply that is not JSON, and a status of 3xx. */
  raw?: boolean;
  /** Made by the driver on behalf of calls that hold places in the pool, so it must not wait for one. */
  purpose?: 'login' | 'probe' | 'discovery';
}

/** A request whose path names its database, and whose body is fixed against later changes by the caller. */
export interface PreparedRequest {
  readonly request: ApiRequest;
  readonly path: string;
  readonly payload: string | Uint8Array | undefined;
}

export interface Reply<Body = unknown> {
  readonly status: number;
  readonly body: Body;
  readonly endpoint: Endpoint;
  readonly wire: { readHeaders(): Record<string, string> };
}

export const DIRTY_READ_HEADERS = { 'x-arango-allow-dirty-read': 'true' };

/** Names a request in an error. */
export function describeRequest({ request, path }: PreparedRequest): string {
  return `${request.method} ${path.split('?', 1)[0]}`;
}
