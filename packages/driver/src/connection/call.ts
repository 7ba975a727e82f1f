import { DriverError } from '../errors/driver-error';
import type { Endpoint } from '../failover/endpoint';
import { ignoringFailure } from '../failover/events';
import { Recovery, type Failure } from '../failover/recovery';
import { type Exchange, WireFailure } from '../transport/wire';
import { describeRequest, type PreparedRequest, type Reply } from './api-request';
import type { Connection } from './connection';
import { Deadline, INTERRUPTED } from './deadline';
import { CLEANUP_TIMEOUT } from './lifecycle';
import { readReply, wireError } from './read-reply';

/** A time-out is shared among at most this many attempts. */
const MAX_SHARES = 3;
/** The server's own limit on waiting for the locks of a transaction. */
const MAX_PATIENCE = 900_000;

/** One request on its way: through the queue, to an endpoint, and to others for as long as that is safe. */
export class Call {
  readonly deadline: Deadline;
  readonly #connection: Connection;
  readonly #prepared: PreparedRequest;
  /** Made at the first failure, which most calls never meet. */
  #recovery: Recovery | undefined;

  constructor(connection: Connection, prepared: PreparedRequest) {
    this.#connection = connection;
    this.#prepared = prepared;
    this.deadline = new Deadline(prepared.request.options, connection.settings.timeout);
  }

  async run(): Promise<Reply> {
    const { slots, endpoints, credentials, lifecycle, settings } = this.#connection;
    const { request } = this.#prepared;
    const { deadline } = this;
    let holdsSlot = false;
    if (!request.purpose) lifecycle.callBegan(deadline);
    try {
      if (!request.purpose) {
        if (!slots.tryTake(request.endpoint !== undefined)) await this.#waitForSlot();
        holdsSlot = true;
        if (endpoints.starting) await deadline.wait(endpoints.starting);
      }
      for (;;) {
        if (credentials.needsRenewal && this.#needsLogin && !deadline.ended) await this.#renewToken();
        if (deadline.ended) throw this.#ended();
        const endpoint = request.endpoint ?? this.#recovery?.nextEndpoint() ?? endpoints.pick()!;
        if (endpoint.state === 'unchecked' && !request.endpoint) {
          await this.#waitForCheck(endpoint);
          continue;
        }

        const authorization = credentials.header;
        const exchange = endpoint.send(this.#prepared, this.#headers(authorization));
        const limit = this.#attemptLimit();
        let outcome = await deadline.wait(exchange.outcome, limit);
        // A write that has left cannot go elsewhere, so it gets all the time there is.
        if (outcome === INTERRUPTED && exchange.sent && request.kind === 'write') {
          outcome = await deadline.wait(exchange.outcome);
        }

        if (outcome === INTERRUPTED || outcome instanceof WireFailure) {
          if (outcome === INTERRUPTED && exchange.sent && request.onLateReply) this.#awaitLateReply(exchange, endpoint);
          else exchange.cancel();
          const { sent } = exchange;
          const cause = outcome === INTERRUPTED ? undefined : outcome;
          await this.#recover({ endpoint, error: wireError(this.#prepared, endpoint, sent, cause, settings) });
          continue;
        }
        const reply = readReply(this.#prepared, endpoint, outcome, settings.json);
        if (!(reply instanceof DriverError)) {
          if (!request.purpose && !request.endpoint) endpoints.served(endpoint);
          return reply;
        }
        await this.#recover({ endpoint, error: reply, reply: outcome, authorization });
      }
    } finally {
      deadline.dispose();
      if (holdsSlot) slots.release();
      lifecycle.callEnded(deadline);
    }
  }

  /** Keeps the socket for as long as the call could have lasted, and a little more. */
  #awaitLateReply(exchange: Exchange, endpoint: Endpoint): void {
    const patience = Math.min(this.deadline.timeout + CLEANUP_TIMEOUT, MAX_PATIENCE);
    const timer = setTimeout(() => exchange.cancel(), patience).unref();
    void ignoringFailure(async () => {
      const outcome = await exchange.outcome;
      clearTimeout(timer);
      if (outcome instanceof WireFailure) return exchange.cancel();
      const reply = readReply(this.#prepared, endpoint, outcome, this.#connection.settings.json);
      if (!(reply instanceof DriverError)) await this.#prepared.request.onLateReply?.(reply);
    });
  }

  /** Probes go without a fresh token, because a login itself waits for them. */
  get #needsLogin(): boolean {
    const { purpose } = this.#prepared.request;
    return purpose !== 'login' && purpose !== 'probe';
  }

  #headers(authorization: string | undefined): Readonly<Record<string, string>> {
    const { request, payload } = this.#prepared;
    const isLogin = request.purpose === 'login';
    return this.#connection.headers.build(isLogin ? undefined : authorization, payload !== undefined, request.headers);
  }

  /** The time for one attempt: a share of the whole, as long as another attempt could follow. */
  #attemptLimit(): number {
    const { kind, endpoint } = this.#prepared.request;
    if (kind === 'replay' || kind === 'commit') return Math.ceil(this.deadline.timeout / MAX_SHARES);
    const count = this.#connection.endpoints.size;
    if (endpoint || count - (this.#recovery?.triedCount ?? 0) <= 1) return Infinity;
    return Math.ceil(this.deadline.timeout / Math.min(count, MAX_SHARES));
  }

  async #waitForSlot(): Promise<void> {
    const { slots, settings } = this.#connection;
    const urgent = this.#prepared.request.endpoint !== undefined;
    const load = (): string => `all ${settings.poolSize} connections are busy and ${slots.waiting} calls are waiting`;
    if (!urgent && slots.waiting >= settings.maxQueueSize) {
      const advice = 'Make fewer calls at once, or raise `poolSize` or `maxQueueSize`.';
      throw new DriverError('overloaded', `${describeRequest(this.#prepared)} was not sent: ${load()}. ${advice}`);
    }
    const ticket = slots.enqueue(urgent);
    if ((await this.deadline.wait(ticket.granted)) !== INTERRUPTED) return;
    const cause = new DriverError('overloaded', `It was never sent, as ${load()}.`);
    ticket.cancel();
    throw this.deadline.toError(describeRequest(this.#prepared), cause);
  }

  async #renewToken(): Promise<void> {
    const { credentials } = this.#connection;
    try {
      await this.deadline.wait(credentials.renew());
    } catch (error) {
      throw this.#recovery?.verdict(error as DriverError) ?? error;
    }
    if (this.deadline.ended === 'timeout') credentials.abandonRenewal();
  }

  async #waitForCheck(endpoint: Endpoint): Promise<void> {
    const checked = await this.deadline.wait(this.#connection.endpoints.check(endpoint), this.#attemptLimit());
    if (checked !== INTERRUPTED) return;
    const error = wireError(this.#prepared, endpoint, false, undefined, this.#connection.settings);
    await this.#recover({ endpoint, error });
  }

  /** Returns when the request may be tried again, and throws if it may not. */
  async #recover(failure: Failure): Promise<void> {
    this.#recovery ??= new Recovery(this.#connection, this.#prepared, this.deadline);
    const pause = this.#recovery.decide(failure);
    if (pause > 0) await this.deadline.wait(undefined, pause);
  }

  #ended(): DriverError {
    return this.#recovery?.ended() ?? this.deadline.toError(describeRequest(this.#prepared));
  }
}
