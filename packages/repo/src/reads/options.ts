import type { CallOptions } from 'arango-ecto/driver';
import { didYouMean } from 'arango-ecto/errors';
import type { AnyQuery, Check, PrepareQuery, QueryOperation, Settings } from 'arango-ecto/query';
import { type Class, type Doc, isPlainObject } from 'arango-ecto/schema';
import { argumentError, checkCallOptions } from '../errors';
import type { Session } from '../session/session';

/** A query, or a class for all of its documents. */
export type Source<R> = Class<R & Doc> | AnyQuery<R>;

export interface QueryRepoOptions {
  /** Rules that every query must keep, such as `checks.recommended()`. */
  checks?: readonly Check[];
  /** Narrows every read and bulk write, as tenancy and soft deletes need. */
  prepareQuery?: PrepareQuery;
}

/** What every call that runs a query takes. */
export interface ReadOptions extends CallOptions {
  /** `false` skips all checks for this call, and `{ name: false }` one of them. */
  checks?: boolean | Record<string, boolean>;
  /** Handed to `prepareQuery` and the checks: the tenant, say. */
  meta?: Record<string, unknown>;
}

function checksFor(call: string, all: readonly Check[] = [], choice: ReadOptions['checks']): readonly Check[] {
  if (choice === undefined || choice === true) return all;
  if (choice === false) return [];
  if (!isPlainObject(choice))
    throw argumentError(call, 'checks is false, or an object such as { requiredOrder: false }.');
  const names = all.map((check) => check.name);
  // Switching off a check that this repo lacks is harmless, so code can serve repos with different ones.
  const unknown = Object.keys(choice).find((name) => choice[name] && !names.includes(name));
  if (unknown === undefined) return all.filter((check) => choice[check.name] !== false);
  throw argumentError(
    call,
    `the repo has no check ${JSON.stringify(unknown)} to switch on. ${didYouMean(unknown, names)}`,
  );
}

/** Checks a call's options, and gives what the compiler needs of them and of the repo. */
export function settingsFor(
  session: Session,
  method: string,
  operation: QueryOperation,
  options: ReadOptions | undefined,
  own: readonly string[] = [],
): Settings {
  const { checks, prepareQuery } = session.options;
  const catalog = (): ReturnType<Session['catalog']> => session.catalog();
  if (options === undefined) return { operation, catalog, prepareQuery, checks, meta: undefined };
  checkCallOptions(`repo.${method}`, options, ['checks', 'meta', ...own]);
  return {
    operation,
    catalog,
    prepareQuery,
    checks: checksFor(`repo.${method}`, checks, options.checks),
    meta: options.meta,
  };
}

/** The options that the driver takes. */
export function limitsOf(options: CallOptions | undefined): CallOptions | undefined {
  return options && { signal: options.signal, timeout: options.timeout };
}
