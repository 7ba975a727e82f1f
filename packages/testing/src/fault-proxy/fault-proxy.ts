import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { FaultRules, type FaultRule } from './fault-rules';
import { answerFor, type Answer, type Fault, type ProxiedRequest } from './faults';
import { readBody, Upstream } from './upstream';

const LOOPBACK = '127.0.0.1';
const REMEMBERED_REQUESTS = 1_000;

/**
 * Starts an HTTP/1.1 proxy on a free loopback port, which passes requests on to `target` and fails as it is told.
 *
 * @example
 * await using proxy = await startFaultProxy(engine.url);
 * proxy.inject('reset-after', { method: 'POST' });
 * await expect(placeOrder(proxy.url)).rejects.toMatchObject({ code: 'outcome_unknown' });
 */
export async function startFaultProxy(target: string): Promise<FaultProxy> {
  const proxy = new FaultProxy(target);
  await proxy.up();
  return proxy;
}

/** A proxy that fails on demand. `startFaultProxy` makes it. */
export class FaultProxy implements AsyncDisposable {
  /** The latest 1,000 requests, oldest first. */
  readonly requests: ProxiedRequest[] = [];
  readonly #upstream: Upstream;
  readonly #server: Server;
  readonly #rules = new FaultRules();
  readonly #sockets = new Set<Socket>();
  #port = 0;

  /** @internal */
  constructor(target: string) {
    this.#upstream = new Upstream(target);
    // Like ArangoDB, it leaves the closing of idle sockets to the client.
    this.#server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
      this.#serve(request, response).catch(() => reset(request.socket));
    });
    this.#server.on('connection', (socket) => {
      this.#sockets.add(socket.on('close', () => this.#sockets.delete(socket)));
    });
  }

  /** The endpoint to connect to. */
  get url(): string {
    return `http://${LOOPBACK}:${this.#port}`;
  }

  /** The number of sockets that clients hold open. */
  get openSockets(): number {
    return this.#sockets.size;
  }

  /**
   * Makes the next request that fits the rule fail. The returned function takes the fault back.
   * Availability checks are struck only by a rule that has a `path`, or `times: Infinity`.
   */
  inject(fault: Fault, rule: FaultRule = {}): () => void {
    return this.#rules.add(fault, rule);
  }

  /** Takes back every fault. */
  clear(): void {
    this.#rules.clear();
  }

  /** Resets every socket, idle or busy. New ones are accepted. */
  async resetSockets(): Promise<void> {
    for (const socket of this.#sockets) reset(socket);
    // A turn of the event loop, in which clients in this process notice.
    await sleep(1);
    await nextTurn();
  }

  /** Acts like a server that has died: resets every socket, and refuses new ones until `up`. */
  async down(): Promise<void> {
    if (!this.#server.listening) return;
    const closed = once(this.#server, 'close');
    this.#server.close();
    await Promise.all([this.resetSockets(), closed]);
  }

  /** Listens again, on the same port. */
  async up(): Promise<void> {
    if (this.#server.listening) return;
    await once(this.#server.listen(this.#port, LOOPBACK), 'listening');
    this.#port = (this.#server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    await this.down();
    this.#upstream.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = 'GET', url: path = '/', headers, socket } = incoming;
    const body = await readBody(incoming);
    const request: ProxiedRequest = { method, path, headers, body: body.toString() };
    const fault = (request.fault = this.#rules.take(request));
    if (this.requests.push(request) > REMEMBERED_REQUESTS) this.requests.shift();

    if (fault === 'reset-before') return reset(socket);
    if (fault === 'hang-before') return;
    const details = typeof fault === 'object' ? fault : undefined;
    if (details?.type === 'delay') await sleep(details.milliseconds, undefined, { ref: false });
    if (details?.type === 'reply' && details.afterRunning) await this.#upstream.forward(request, body);

    const answer = (fault && answerFor(fault, request)) ?? (await this.#upstream.forward(request, body));
    if (fault === 'reset-after') reset(socket);
    else if (fault === 'cut-body') writeHead(response, answer).write(firstHalf(answer.body), () => socket.destroy());
    else if (fault !== 'hang-after') writeHead(response, answer).end(answer.body);
  }
}

function writeHead(response: ServerResponse, { status, headers, body }: Answer): ServerResponse {
  return response.writeHead(status, { 'content-length': body.length, ...headers });
}

function firstHalf(body: Buffer): Buffer {
  return body.subarray(0, body.length >> 1);
}

function reset(socket: Socket): void {
  // A socket that is already shutting down cannot send a reset.
  if (socket.writable) socket.resetAndDestroy();
  else socket.destroy();
}
