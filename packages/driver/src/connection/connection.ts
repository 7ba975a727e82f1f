import type { Settings } from '../config/settings';
import { DriverError } from '../errors/driver-error';
import { EndpointSet } from '../failover/endpoint-set';
import { describeRequest, type ApiRequest, type CallOptions, type PreparedRequest, type Reply } from './api-request';
import { Call } from './call';
import { Credentials } from './credentials';
import { Deadline } from './deadline';
import { EncodedList } from './encoded-list';
import { Lifecycle } from './lifecycle';
import { RequestHeaders } from './request-headers';
import { Slots } from './slots';

/** What every handle made from one `connect` shares: the pool, the endpoints and the login. */
export class Connection {
  readonly settings: Settings;
  readonly slots: Slots;
  readonly endpoints: EndpointSet;
  readonly credentials: Credentials;
  readonly headers: RequestHeaders;
  readonly lifecycle = new Lifecycle();
  /** Ends the driver's own background requests, which nobody should wait for at closing. */
  readonly #background = new AbortController();
  #closing: Promise<void> | undefined;

  constructor(settings: Settings) {
    this.settings = settings;
    this.slots = new Slots(settings.poolSize);
    this.headers = new RequestHeaders(settings);
    this.credentials = new Credentials(settings.auth, (request) => this.#sendOwn(request));
    this.endpoints = new EndpointSet(settings, (request) => this.#sendOwn(request));
  }

  prepare(request: ApiRequest, databasePrefix: string): PreparedRequest {
    const path = request.path.startsWith('/_db/') ? request.path : databasePrefix + request.path;
    return { request, path, payload: this.#encode(request) };
  }

  /** Throws at once, rather than rejecting, for a call that cannot be made. */
  send(prepared: PreparedRequest): Promise<Reply> {
    const { kind, endpoint, purpose } = prepared.request;
    const { state } = this.lifecycle;
    if (state === 'closed' || (state === 'closing' && !endpoint && !purpose)) {
      throw new DriverError('closed', `${describeRequest(prepared)} was not sent, because close() has been called.`);
    }
    if (kind === 'write' && this.settings.readOnly) {
      throw new DriverError(
        'read_only',
        `${describeRequest(prepared)} was not sent, because the pool is read-only. ` +
          'If this query or request only reads, give it the option `readOnly: true`.',
      );
    }
    return new Call(this, prepared).run();
  }

  close(options?: CallOptions): Promise<void> {
    return (this.#closing ??= this.#close(new Deadline(options, this.settings.timeout)));
  }

  async #close(grace: Deadline): Promise<void> {
    await this.lifecycle.close(grace);
    this.#background.abort();
    await this.endpoints.destroy();
    await this.settings.transport?.close?.();
  }

  async #sendOwn(request: ApiRequest): Promise<Reply> {
    const options = { ...request.options, signal: this.#background.signal };
    return this.send(this.prepare({ ...request, options }, ''));
  }

  #encode({ body, raw, method, path }: ApiRequest): string | Uint8Array | undefined {
    if (body === undefined) return undefined;
    if (body instanceof EncodedList) return body.bytes;
    if (raw && (typeof body === 'string' || ArrayBuffer.isView(body))) return body as string | Uint8Array;
    try {
      return this.settings.json.stringify(body);
    } catch (cause) {
      const advice = 'Remove circular references and send bigints as strings, or set the `json` option.';
      const message = `The body of ${method} ${path} cannot be written as JSON. ${advice}`;
      throw new DriverError('invalid_argument', message, { cause });
    }
  }
}
