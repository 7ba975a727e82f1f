import type { CallOptions } from 'arango-ecto/driver';
import { strayValueProblem } from 'arango-ecto/errors';
import {
  type Compiled,
  compileRead,
  fillPlaceholders,
  lookupTree,
  type QueryNode,
  requireValue,
  type Settings,
} from 'arango-ecto/query';
import { type Class, isKey, loadDocument, schemaOf } from 'arango-ecto/schema';
import { argumentError, RepoError } from '../errors';
import type { Session } from '../session/session';
import { limitsOf, type ReadOptions, settingsFor } from './options';

/** Every row of a statement, loaded. */
export async function fetchAll<R>(
  session: Session,
  compiled: Compiled,
  options: CallOptions | undefined,
  params?: object,
): Promise<R[]> {
  const { rows } = await session.rows(fillPlaceholders(compiled, params), limitsOf(options));
  for (let at = 0; at < rows.length; at++) rows[at] = compiled.load(rows[at]);
  return rows as R[];
}

/** A second row is enough to know that there are too many. */
export function compileOne(tree: QueryNode, settings: Settings): Compiled {
  return compileRead(tree, settings, 2);
}

export function onlyRow<R>(rows: R[], method: string): R | null {
  if (rows.length <= 1) return rows[0] ?? null;
  throw new RepoError(
    'multiple_results',
    `${method} expected at most one row, but there are more. Narrow the query, or use first() or all().`,
  );
}

export function notFound(subject: string): RepoError {
  return new RepoError(
    'document_not_found',
    `Found no ${subject}. Where that is to be expected, use the form without OrThrow, which gives null.`,
  );
}

/** The key to look up, or undefined if no document can have it. */
export function keyOf(method: string, target: Class, id: unknown): string | undefined {
  if (isKey(id)) return id;
  if (typeof requireValue(id, `${target.name}.id`) === 'string') return undefined;
  if (Number.isSafeInteger(id)) return String(id);
  throw argumentError(method, strayValueProblem(id) ?? `an id is a string, not a value of type ${typeof id}.`);
}

export async function getById<T>(
  session: Session,
  target: Class<T & object>,
  id: unknown,
  options: ReadOptions | undefined,
): Promise<T | null> {
  const schema = schemaOf(target, 'repo.get');
  const settings = settingsFor(session, 'get', 'get', options);
  const key = keyOf('repo.get', target, id);
  if (key === undefined) return null;
  if (settings.prepareQuery ?? settings.checks?.length) {
    const compiled = compileRead(lookupTree(target, { field: null, values: [], filters: { id: key } }), settings);
    if (compiled.isScoped) return (await fetchAll<T>(session, compiled, options))[0] ?? null;
  }
  // A document read is cheaper than a query, for both sides.
  const stored = await session.document(schema, key, limitsOf(options));
  return stored && loadDocument(schema, stored);
}

/** Without a field, a lookup would match any document. */
export function requireFields(method: string, fields: unknown): void {
  if (typeof fields === 'object' && fields !== null && Object.keys(fields).length > 0) return;
  throw argumentError(
    method,
    strayValueProblem(fields) ?? 'it needs at least one field and its value, as in { email }.',
  );
}
