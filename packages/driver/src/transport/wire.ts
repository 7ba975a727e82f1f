import type { TransportRequest } from './transport';

export type WireRequest = Pick<TransportRequest, 'method' | 'path' | 'headers' | 'body'>;

export interface WireReply {
  readonly status: number;
  readonly text: string;
  /** With lower-case names. Few callers need them, so they are read on demand. */
  readHeaders(): Record<string, string>;
}

/** No whole reply came: the network failed, the reply passed the size limit, or the request is not valid HTTP. */
export class WireFailure {
  constructor(
    readonly kind: 'network' | 'too_large' | 'malformed',
    readonly cause?: unknown,
  ) {}
}

/** One attempt to get a reply from one endpoint. */
export interface Exchange {
  /** Never rejects. */
  readonly outcome: Promise<WireReply | WireFailure>;
  /** False as long as it is certain that no server has the whole request. */
  readonly sent: boolean;
  /** Must follow every outcome but a reply. A request that has not been sent by now never will be. */
  cancel(): void;
}

/** The way to one endpoint. */
export interface Wire {
  send(request: WireRequest): Exchange;
  destroy(): Promise<void>;
}
