import type { CallOptions } from './connection/api-request';
import type { Channel } from './connection/channel';
import { withParams, type SearchParams } from './connection/paths';
import { lowerCaseNames } from './connection/request-headers';
import type { Cursor } from './cursor/cursor';
import type { BindVars, QueryOptions } from './cursor/query-options';
import { queryBody } from './cursor/query-request';
import type { Explanation } from './cursor/query-results';
import { runQuery } from './cursor/run-query';
import { Collection } from './documents/collection';
import type { DocumentData, ReadOptions, Stored } from './documents/document-types';
import { requireRecord, requireText } from './errors/arguments';
import { DriverError } from './errors/driver-error';
import type { HttpMethod } from './transport/transport';

const READING_METHODS: readonly string[] = ['GET', 'HEAD', 'OPTIONS'];
const METHODS = [...READING_METHODS, 'POST', 'PUT', 'PATCH', 'DELETE'];

/** A request to any part of the HTTP API. */
export interface RawRequest extends CallOptions {
  /** GET by default. */
  method?: HttpMethod;
  /** Percent-encoded. The database is put before it, unless it starts with `/_db/`. */
  path: string;
  /** The query string. */
  params?: SearchParams;
  /** Sent as JSON; a string or a Buffer is sent as it is. */
  body?: unknown;
  /** They replace the connection's and the driver's own. */
  headers?: Readonly<Record<string, string>>;
  /** Whether it may be repeated after a lost reply. By default only GET, HEAD and OPTIONS may. */
  readOnly?: boolean;
}

export interface RawResponse<Body = unknown> {
  status: number;
  /** With lower-case names. */
  headers: Record<string, string>;
  /** Parsed if it is JSON, text if it is not, and undefined if it is empty. */
  body: Body;
  /** The endpoint that answered. */
  endpoint: string;
}

/** The options of `explain`. */
export interface ExplainOptions extends Pick<
  QueryOptions,
  'signal' | 'timeout' | 'optimizer' | 'maxPlans' | 'fullCount' | 'failOnWarning' | 'maxWarningCount' | 'usePlanCache'
> {
  allPlans?: boolean;
}

/** Queries and documents: what a `Database` and a `Transaction` both offer. */
export abstract class Executor {
  readonly #channel: Channel;

  /** @internal */
  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /**
   * Runs AQL. It counts as a write, and so is not repeated after a lost reply, unless `readOnly` is set.
   *
   * @example
   * const cursor = await db.query<string>('FOR u IN users FILTER u.age >= @age RETURN u.name', { age: 18 });
   * const names = await cursor.all();
   */
  query<Row = unknown>(text: string, bindVars?: BindVars, options?: QueryOptions): Promise<Cursor<Row>> {
    return runQuery(this.#channel, text, bindVars, options);
  }

  /** The plan for a query, which is not run. */
  async explain(text: string, bindVars?: BindVars, options: ExplainOptions = {}): Promise<Explanation> {
    const { allPlans, ...queryOptions } = options;
    const body = queryBody(text, bindVars, queryOptions);
    body.options.allPlans = allPlans;
    const path = '/_api/explain';
    const reply = await this.#channel.send<Explanation>({ kind: 'read', method: 'POST', path, body, options });
    const { plan, plans, warnings = [], cacheable, stats } = reply.body;
    return { plan: plan ?? plans?.[0], plans, warnings, cacheable, stats };
  }

  /** The documents and indexes of a collection. Nothing is sent until they are used. */
  collection<Data extends object = DocumentData>(name: string): Collection<Data> {
    return new Collection(this.#channel, name);
  }

  /** The document with an `_id` such as `users/123`, or null. */
  async document<Data extends object = DocumentData>(id: string, options?: ReadOptions): Promise<Stored<Data> | null> {
    const slash = requireText(id, 'The id of a document').indexOf('/');
    if (slash < 1) throw new DriverError('invalid_argument', 'The id of a document must look like "collection/key".');
    return this.collection<Data>(id.slice(0, slash)).get(id.slice(slash + 1), options);
  }

  /**
   * Sends a request, with the usual login, failover and errors. A status from 400 up is thrown.
   *
   * @example
   * const { body } = await db.request<{ version: string }>({ path: '/_api/version', params: { details: true } });
   */
  async request<Body = unknown>(request: RawRequest): Promise<RawResponse<Body>> {
    requireRecord(request, "The request, such as { path: '/_api/version' },");
    const { path, params = {}, body, headers, readOnly } = request;
    const method = String(request.method ?? 'GET').toUpperCase() as HttpMethod;
    if (!METHODS.includes(method)) {
      throw new DriverError('invalid_argument', `The method of a request must be one of ${METHODS.join(', ')}.`);
    }
    if (!/^\/[!-~]*$/.test(requireText(path, 'The path of a request'))) {
      throw new DriverError('invalid_argument', 'The path of a request must start with "/" and be percent-encoded.');
    }
    if (body !== undefined && (method === 'GET' || method === 'HEAD')) {
      throw new DriverError('invalid_argument', `A ${method} request has no body. Set \`method\`, or use \`params\`.`);
    }
    const reply = await this.#channel.send<Body>({
      kind: (readOnly ?? READING_METHODS.includes(method)) ? 'read' : 'write',
      method,
      path: withParams(path, params),
      body,
      headers: headers && lowerCaseNames(headers),
      options: request,
      raw: true,
    });
    return { status: reply.status, headers: reply.wire.readHeaders(), body: reply.body, endpoint: reply.endpoint.url };
  }
}
