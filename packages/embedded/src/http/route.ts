import type { Rights } from '../auth/rights';
import type { ArangoError } from '../errors';
import type { Database } from '../storage';
import type { Value, ValueObject } from '../values';
import type { Services } from './services';

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** A request whose user is known and may enter its database. */
export interface Request {
  readonly services: Services;
  readonly database: Database;
  readonly rights: Rights;
  /** The path as it was sent, after `/_db/name`. */
  readonly path: string;
  /** The decoded path segment that the route calls `:name`. */
  param(name: string): string;
  /** A parameter of the query string. */
  query(name: string): string | undefined;
  /** A boolean parameter of the query string. */
  flag(name: string, fallback?: boolean): boolean;
  header(name: string): string | undefined;
  text(): string;
  /** The body, which is null if empty. Throws 600 if it is malformed. */
  json(): Value;
  /** As `json`, and throws 10 unless it is an object. */
  object(): ValueObject;
}

export interface Reply {
  readonly status: number;
  readonly body?: Value;
  readonly headers?: Readonly<Record<string, string>>;
}

/** A handler answers with a reply, or throws an `ArangoError`. */
export interface Route {
  readonly method: Method;
  /** Without `/_db/name`, such as `/_api/view/:name/properties`. Literal segments win over `:name`. */
  readonly path: string;
  /** Who is let in besides the users of the database: anyone, or whoever has logged in. */
  readonly openTo?: 'anyone' | 'users';
  handle(request: Request): Reply | Promise<Reply>;
}

export function route(method: Method, path: string, handle: Route['handle']): Route {
  return { method, path, handle };
}

/** The usual answer: `{ error: false, code, ...fields }`. */
export function success(fields: ValueObject = {}, status = 200, headers?: Reply['headers']): Reply {
  return { status, body: { error: false, code: status, ...fields }, headers };
}

/** The answer for an error, with any further attributes that the route gives it. */
export function failure(error: ArangoError, fields: ValueObject = {}, headers?: Reply['headers']): Reply {
  const { status, errorNum, message } = error;
  return { status, body: { error: true, code: status, errorNum, errorMessage: message, ...fields }, headers };
}

/** A route that a server has and this engine refuses, or that a server refuses itself. */
export function refused(method: Method, path: string, error: () => ArangoError): Route {
  return route(method, path, () => failure(error()));
}

/** A `Location` header for a path in the request's database. */
export function locationOf({ database }: Request, path: string): { location: string } {
  return { location: `/_db/${encodeURIComponent(database.name)}${path}` };
}
