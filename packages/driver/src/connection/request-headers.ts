import type { Settings } from '../config/settings';
import { DIRTY_READ_HEADERS } from './api-request';

type HeaderMap = Readonly<Record<string, string>>;

export function lowerCaseNames(headers: HeaderMap): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

/** Layers the headers: the connection's, then the driver's own, then the request's. */
export class RequestHeaders {
  readonly #anonymous: HeaderMap;
  #authorization: string | undefined;
  // Most requests add none of their own, so both common sets are kept ready.
  #withoutBody: HeaderMap = {};
  #withBody: HeaderMap = {};

  constructor({ headers, readOnly }: Settings) {
    this.#anonymous = { ...lowerCaseNames(headers), ...(readOnly && DIRTY_READ_HEADERS) };
    this.#rebuild();
  }

  build(authorization: string | undefined, hasBody: boolean, own: HeaderMap | undefined): HeaderMap {
    if (authorization !== this.#authorization) {
      this.#authorization = authorization;
      this.#rebuild();
    }
    const common = hasBody ? this.#withBody : this.#withoutBody;
    return own ? { ...common, ...own } : common;
  }

  #rebuild(): void {
    const authorization = this.#authorization;
    this.#withoutBody = authorization ? { ...this.#anonymous, authorization } : this.#anonymous;
    this.#withBody = { ...this.#withoutBody, 'content-type': 'application/json' };
  }
}
