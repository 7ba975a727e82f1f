export type HttpMethod = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS';

/** One HTTP request, ready to send. */
export interface TransportRequest {
  /** Scheme, host and port. */
  origin: string;
  /** Set for a unix socket. */
  socketPath?: string;
  method: HttpMethod;
  /** Already encoded. Send it as it is: a URL parser would collapse the keys `.` and `..`. */
  path: string;
  headers: Readonly<Record<string, string>>;
  body?: string | Uint8Array;
  /** Fires when the driver no longer wants the reply. */
  signal: AbortSignal;
}

/** A whole HTTP reply, whatever its status. */
export interface TransportResponse {
  status: number;
  headers?: Readonly<Record<string, string>>;
  body?: string;
}

/**
 * An HTTP client of your own. The driver still does the queueing, time-outs, logins and failover.
 * A rejection counts as "may have been sent", unless its `code`, or its cause's, is that of a failed connect.
 * The transport must neither repeat requests nor follow redirects.
 */
export interface Transport {
  send(request: TransportRequest): Promise<TransportResponse>;
  close?(): void | Promise<void>;
}

/** Reads and writes bodies, for instance to keep integers beyond 2^53. */
export interface JsonCodec {
  parse(text: string): unknown;
  stringify(value: unknown): string;
}
