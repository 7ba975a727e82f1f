import { prepareQuery, type QueryOptions, type QueryRun } from '../../aql';
import { ArangoError, badParameter, ErrorNum } from '../../errors';
import { option, type Database } from '../../storage';
import { getAttribute, getPath, type Value, type ValueObject } from '../../values';
import type { Request } from '../route';
import { leaseTransaction } from '../transactional';
import type { Lease } from './stream-transactions';

/** The body of a request to run or explain a query. */
export interface QuerySpec {
  readonly text: string;
  readonly bindVars: ValueObject;
  /** The body's `options`, over its top-level attributes, since the server takes several options in either place. */
  readonly settings: ValueObject;
}

export function readQuerySpec(request: Request): QuerySpec {
  const body = request.json() === null ? {} : request.object();
  const text = getAttribute(body, 'query');
  if (typeof text !== 'string') throw new ArangoError(ErrorNum.QUERY_EMPTY, 'query is empty');
  const bindVars = getAttribute(body, 'bindVars') ?? {};
  if (typeof bindVars !== 'object' || Array.isArray(bindVars)) {
    throw new ArangoError(ErrorNum.TYPE_ERROR, 'expecting object for <bindVars>');
  }
  return { text, bindVars, settings: { ...body, ...option(body, 'options', 'object') } };
}

function amount(settings: ValueObject, name: string): number | undefined {
  const value = option(settings, name, 'number');
  if (value !== undefined && value < 0) throw badParameter(`${name} must not be negative`);
  return value;
}

function queryOptionsOf({ services, rights }: Request, settings: ValueObject): QueryOptions {
  const profile = getAttribute(settings, 'profile');
  return {
    fullCount: option(settings, 'fullCount', 'boolean') && settings.stream !== true,
    failOnWarning: option(settings, 'failOnWarning', 'boolean'),
    maxWarningCount: amount(settings, 'maxWarningCount'),
    maxRuntime: amount(settings, 'maxRuntime'),
    memoryLimit: amount(settings, 'memoryLimit'),
    profile: typeof profile === 'boolean' ? Number(profile) : amount(settings, 'profile'),
    optimizerRules: option(getPath(settings, ['optimizer']), 'rules', 'array of strings'),
    skips: option(settings, 'skipInaccessibleCollections', 'boolean')
      ? (collection) => rights.onCollection(collection) === 'none'
      : undefined,
    requireWith: services.requireWith,
    userName: rights.userName,
  };
}

export function prepare(request: Request, { text, bindVars, settings }: QuerySpec): ReturnType<typeof prepareQuery> {
  return prepareQuery(request.database, text, bindVars, queryOptionsOf(request, settings));
}

/** A query with its transaction, which ends with the last row, the first error or `kill`. */
export class RunningQuery {
  readonly id: string;
  readonly database: Database;
  readonly userName: string | null;
  readonly startedAt = new Date();
  readonly #run: QueryRun;
  readonly #lease: Lease;
  readonly #onEnd: (errorNum: number) => void;
  #state: 'idle' | 'fetching' | 'ended' = 'idle';
  #killed = false;

  private constructor(
    request: Request,
    readonly spec: QuerySpec,
    readonly writes: boolean,
    run: QueryRun,
    lease: Lease,
  ) {
    this.database = request.database;
    this.id = this.database.nextId();
    this.userName = request.rights.userName;
    this.#run = run;
    this.#lease = lease;
    this.#onEnd = request.services.queries.track(this);
  }

  static async start(request: Request, spec: QuerySpec): Promise<RunningQuery> {
    const prepared = prepare(request, spec);
    const { write, exclusive } = prepared.collections;
    const lease = await leaseTransaction(request, {
      ...prepared.collections,
      maxSize: amount(spec.settings, 'maxTransactionSize'),
      intermediateCommitCount: amount(spec.settings, 'intermediateCommitCount'),
      intermediateCommitSize: amount(spec.settings, 'intermediateCommitSize'),
    });
    try {
      const writes = write.length + exclusive.length > 0;
      return new RunningQuery(request, spec, writes, prepared.execute(lease.transaction), lease);
    } catch (error) {
      lease.end(false);
      throw error;
    }
  }

  get hasMore(): boolean {
    return this.#run.hasMore;
  }

  /** Warnings, statistics and the profile. */
  extra(): ValueObject {
    const extra = this.#run.extra();
    const { intermediateCommits } = this.#lease.transaction;
    return { ...extra, stats: { ...(extra.stats as ValueObject), intermediateCommits } };
  }

  async fetch(maxRows: number): Promise<Value[]> {
    try {
      this.#checkAlive();
      this.#state = 'fetching';
      const rows = await this.#run.fetch(maxRows);
      this.#checkAlive();
      if (this.#run.hasMore) this.#state = 'idle';
      else this.#end(0);
      return rows;
    } catch (error) {
      this.#end(error instanceof ArangoError ? error.errorNum : ErrorNum.INTERNAL);
      throw error;
    }
  }

  /** Does nothing once the query has ended. */
  kill(): void {
    if (this.#state === 'ended') return;
    this.#killed = true;
    this.#run.kill();
    if (this.#state === 'idle') this.#end(ErrorNum.QUERY_KILLED);
  }

  #checkAlive(): void {
    if (this.#killed) throw new ArangoError(ErrorNum.QUERY_KILLED, 'query killed');
  }

  #end(errorNum: number): void {
    if (this.#state === 'ended') return;
    this.#state = 'ended';
    this.#onEnd(errorNum);
    this.#lease.end(errorNum === 0);
  }
}
