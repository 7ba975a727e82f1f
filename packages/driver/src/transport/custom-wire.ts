import type { Address } from '../config/address';
import type { Transport } from './transport';
import { WireFailure, type Exchange, type Wire, type WireReply, type WireRequest } from './wire';

const CONNECT_ERROR_CODES: unknown[] = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT'];

/** Reaches one endpoint through the user's transport. */
export class CustomWire implements Wire {
  readonly #address: Address;
  readonly #transport: Transport;
  readonly #maxResponseSize: number;

  constructor(address: Address, transport: Transport, maxResponseSize: number) {
    this.#address = address;
    this.#transport = transport;
    this.#maxResponseSize = maxResponseSize;
  }

  send(request: WireRequest): Exchange {
    const controller = new AbortController();
    let sent = true;
    const outcome = this.#fetch(request, controller.signal).catch((error: unknown) => {
      sent = !failedToConnect(error);
      return new WireFailure('network', error);
    });
    return {
      outcome,
      get sent() {
        return sent;
      },
      cancel: () => controller.abort(),
    };
  }

  /** The transport serves every endpoint, so the connection closes it. */
  destroy(): Promise<void> {
    return Promise.resolve();
  }

  async #fetch(request: WireRequest, signal: AbortSignal): Promise<WireReply | WireFailure> {
    const { origin, socketPath } = this.#address;
    const outgoing = { ...request, headers: { ...request.headers }, origin, socketPath, signal };
    const { status, headers = {}, body: text = '' } = await this.#transport.send(outgoing);
    if (Buffer.byteLength(text) > this.#maxResponseSize) return new WireFailure('too_large');
    const entries = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value] as const);
    return { status, text, readHeaders: () => Object.fromEntries(entries) };
  }
}

function failedToConnect(error: unknown): boolean {
  const { code, cause } = (error ?? {}) as { code?: unknown; cause?: { code?: unknown } };
  return CONNECT_ERROR_CODES.includes(code ?? cause?.code);
}
