import { describeRequest, type PreparedRequest } from '../connection/api-request';
import type { Connection } from '../connection/connection';
import type { Deadline } from '../connection/deadline';
import { wrapError, type DriverError } from '../errors/driver-error';
import { ErrorNum } from '../errors/error-numbers';
import type { WireReply } from '../transport/wire';
import { diagnose, pauseBefore, type Diagnosis } from './diagnose';
import type { Endpoint } from './endpoint';
import { publishRetry } from './events';

const ENDPOINT_FAULTS: Diagnosis[] = ['unsent', 'broken_socket', 'turned_away', 'doubtful'];

/** One failed attempt. */
export interface Failure {
  endpoint: Endpoint;
  error: DriverError;
  reply?: WireReply;
  /** The header that was sent. */
  authorization?: string;
}

/**
 * Decides, for one call, whether and where to try again. Endpoints are tried in rounds, each once and without a
 * pause. Another round follows, after a pause, only if this one gave reason to hope.
 */
export class Recovery {
  readonly #connection: Connection;
  readonly #prepared: PreparedRequest;
  readonly #deadline: Deadline;
  readonly #tried = new Set<Endpoint>();
  readonly #startedAt = performance.now();
  /** The failure of this round that makes another worth while. */
  #hope: DriverError | undefined;
  /** The last failure that says more than "time ran out". */
  #lastRealFailure: DriverError | undefined;
  #attempts = 0;
  #rounds = 0;
  #lostReplies = 0;
  #conflicts = 0;
  #renewedLogin = false;

  constructor(connection: Connection, prepared: PreparedRequest, deadline: Deadline) {
    this.#connection = connection;
    this.#prepared = prepared;
    this.#deadline = deadline;
  }

  get triedCount(): number {
    return this.#tried.size;
  }

  nextEndpoint(): Endpoint | undefined {
    return this.#connection.endpoints.pick(this.#tried);
  }

  /** The milliseconds to pause before the next attempt. Throws if there must be none. */
  decide(failure: Failure): number {
    const { error, endpoint } = failure;
    const { request } = this.#prepared;
    if (request.purpose === 'probe') throw this.#deadline.ended === 'aborted' ? this.ended() : error;

    const diagnosis = diagnose(error);
    this.#record(failure, diagnosis);
    if (this.#deadline.ended) throw this.ended();
    const delay = this.#delayAfter(failure, diagnosis);
    if (delay === undefined) throw this.verdict(diagnosis === 'unsent' ? (this.#hope ?? error) : error);

    const api = /\/_(?:api|admin|open)\/[a-z-]+/.exec(request.path)?.[0] ?? '';
    const { code, status, errorNum } = error;
    const attempt = ++this.#attempts;
    publishRetry({ method: request.method, api, endpoint: endpoint.url, attempt, delay, code, status, errorNum });
    return delay;
  }

  /** The error for a call whose time ran out, or that was stopped. */
  ended(): DriverError {
    return this.verdict(this.#deadline.toError(describeRequest(this.#prepared), this.#lastRealFailure));
  }

  /** The error that the caller gets: `outcome_unknown` if a write may have happened. */
  verdict(error: DriverError): DriverError {
    const { kind } = this.#prepared.request;
    if (this.#lostReplies === 0 || (kind !== 'write' && kind !== 'commit')) return error;
    // A server that was asked about a transaction it has forgotten calls it aborted from then on. So "aborted"
    // settles a commit only if no reply but the first was lost.
    const isAborted = error.code === 'transaction_aborted' || error.errorNum === ErrorNum.transactionDisallowed;
    if (kind === 'commit' && isAborted && this.#lostReplies === 1) return error;
    const message =
      `The ${kind} may or may not have been applied: check before you repeat it. ${error.message}` +
      (this.#prepared.request.path === '/_api/cursor' ? ' If the query only reads, pass `readOnly: true`.' : '');
    return wrapError('outcome_unknown', message, error);
  }

  #record({ endpoint, error, reply }: Failure, diagnosis: Diagnosis): void {
    const { endpoints } = this.#connection;
    const { ended } = this.#deadline;
    if (diagnosis === 'doubtful' || error.code === 'response_too_large') this.#lostReplies++;
    if (error.code !== 'timeout') this.#lastRealFailure = error;
    if (ended === 'aborted' || ended === 'closed') return;
    if (error.errorNum === ErrorNum.notLeader) endpoints.follow(reply?.readHeaders()['x-arango-endpoint']);
    if (ENDPOINT_FAULTS.includes(diagnosis)) {
      endpoints.failed(endpoint, error);
      this.#tried.add(endpoint);
    }
  }

  #delayAfter({ error, authorization }: Failure, diagnosis: Diagnosis): number | undefined {
    const { kind, endpoint: pinned, purpose, conflictRetries = 0, headers } = this.#prepared.request;
    const { retries } = this.#connection.settings.failover;
    switch (diagnosis) {
      case 'unsent':
        return pinned ? this.#insist() : this.#moveOn();
      case 'broken_socket':
        this.#hope = error;
        return this.#hasUntried ? 0 : this.#insist();
      case 'turned_away':
        // A cursor or a transaction does not outlive the leadership of its server.
        if (pinned && error.code === 'no_leader') return this.#insist();
        this.#hope = error;
        return this.#moveOn();
      case 'doubtful':
        if (kind === 'write' || kind === 'advance' || this.#lostReplies > retries) return undefined;
        this.#hope = error;
        return this.#hasUntried ? 0 : this.#nextRound();
      case 'occupied':
        return this.#lostReplies > 0 || kind === 'replay' ? pauseBefore(++this.#rounds) : undefined;
      case 'conflict':
        return ++this.#conflicts <= conflictRetries ? pauseBefore(this.#conflicts) : undefined;
      case 'unauthorized':
        if (this.#renewedLogin || purpose === 'login' || headers?.authorization !== undefined) return undefined;
        this.#renewedLogin = true;
        return this.#connection.credentials.refused(authorization) ? 0 : undefined;
      case 'final':
        return undefined;
    }
  }

  get #hasUntried(): boolean {
    return !this.#prepared.request.endpoint && this.#connection.endpoints.all.some((one) => !this.#tried.has(one));
  }

  /** Goes to the next endpoint, or else waits for an election, a start-up or an overload to pass. */
  #moveOn(): number | undefined {
    if (this.#hasUntried) return 0;
    const { timeout, tries } = this.#connection.settings.failover;
    const timeLeft = Math.ceil(this.#startedAt + timeout - performance.now());
    if (!this.#hope || this.#rounds + 1 >= tries || timeLeft <= 0) return undefined;
    return Math.min(this.#nextRound(), timeLeft);
  }

  #insist(): number | undefined {
    return this.#rounds < this.#connection.settings.failover.retries ? this.#nextRound() : undefined;
  }

  #nextRound(): number {
    this.#tried.clear();
    this.#hope = undefined;
    return pauseBefore(++this.#rounds);
  }
}
