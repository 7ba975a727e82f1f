// Reads that start from documents which the program already holds.
import { strayValueProblem } from 'arango-ecto/errors';
import { compileRead, fillPlaceholders, lookupTree, rowsTree } from 'arango-ecto/query';
import {
  type Class,
  classForStored,
  copyInstance,
  Doc,
  isPlainObject,
  loadDocument,
  readOwn,
  type SchemaInfo,
  writeOwn,
} from 'arango-ecto/schema';
import { argumentError } from '../errors';
import type { Session } from '../session/session';
import { groupBy } from '../writes/group-by';
import { fetchAll } from './fetch';
import { limitsOf, type ReadOptions, settingsFor } from './options';

type Row = Doc | null;

/** The documents among `given`: one or a list, where null is passed over. */
export function storedRows(method: string, given: unknown): Doc[] {
  const rows = (Array.isArray(given) ? given : [given]).filter((row) => row !== null);
  if (rows.every((row) => row instanceof Doc && row._id !== undefined)) return rows;
  throw argumentError(
    method,
    rows.map(strayValueProblem).find(Boolean) ??
      'it needs stored documents, as the repo gave them. A new instance or a plain copy will not do.',
  );
}

/** `given` in its own shape, with each document replaced. */
function replaceRows(given: unknown, replace: (row: Doc) => Row): unknown {
  const one = (row: Row): Row => row && replace(row);
  return Array.isArray(given) ? given.map(one) : one(given as Row);
}

/** A copy of a document, with the relations that `carrier` was loaded with. */
function withRelationsOf(carrier: object, row: Doc, names: readonly string[]): Doc {
  const copy = copyInstance(row);
  for (const name of names) {
    const related = readOwn(carrier, name);
    if (related !== undefined) writeOwn(copy, name, related);
  }
  return copy;
}

/** Copies of the given documents, with the relations that `carriers` were loaded with, in the same order. */
export function withRelations(given: unknown, spec: object, carriers: readonly object[]): unknown {
  const names = Object.keys(spec);
  let at = 0;
  return replaceRows(given, (row) => withRelationsOf(carriers[at++]!, row, names));
}

export async function preloadRows(
  session: Session,
  given: unknown,
  spec: object,
  options: ReadOptions | undefined,
): Promise<unknown> {
  const settings = settingsFor(session, 'preload', 'preload', options);
  const rows = storedRows('repo.preload', given);
  const tree = rowsTree(rows, spec);
  if (rows.length === 0) return withRelations(given, spec, []);
  const compiled = fillPlaceholders(compileRead(tree, settings), undefined);
  const names = Object.keys(spec);
  const { rows: copies } = await session.rows(compiled, limitsOf(options), (raw, at) =>
    withRelationsOf(compiled.load(raw) as object, rows[at]!, names),
  );
  let at = 0;
  return replaceRows(given, () => copies[at++] as Doc);
}

export async function reloadRows(session: Session, given: unknown, options: ReadOptions | undefined): Promise<unknown> {
  const settings = settingsFor(session, 'reload', 'get', options);
  const fresh = new Map<unknown, Map<string, Doc>>();
  for (const [target, rows] of groupBy(storedRows('repo.reload', given), (row) => row.constructor as Class)) {
    const tree = lookupTree(target, { field: 'id', values: rows.map((row) => row.id), filters: {} });
    const found = await fetchAll<Doc>(session, compileRead(tree, settings), options);
    fresh.set(target, new Map(found.map((row) => [row.id, row])));
  }
  return replaceRows(given, (row) => fresh.get(row.constructor)!.get(row.id) ?? null);
}

/** Instances from raw documents, with any relations that the raw ones hold under the relation's name. */
export function loadRaw(schemas: readonly SchemaInfo[], raw: unknown): unknown {
  if (Array.isArray(raw)) return raw.map((item) => loadRaw(schemas, item));
  if (raw == null) return null;
  if (!isPlainObject(raw))
    throw argumentError('repo.load', 'it needs documents as AQL returns them, or a list of them.');
  const hasId = typeof raw._id === 'string' && schemas.every(({ kind }) => kind !== 'embedded');
  const schema = hasId ? classForStored(schemas, raw) : schemas.length === 1 ? schemas[0] : undefined;
  if (!schema) {
    const names = schemas.map(({ name }) => name).join(' or ');
    throw argumentError(
      'repo.load',
      hasId ? `${raw._id} is no ${names}.` : `a document needs its _id to tell whether it is a ${names}.`,
    );
  }
  const instance = loadDocument(schema, raw) as Record<string, unknown>;
  for (const { name, targets } of schema.relations.values()) {
    if (readOwn(raw, name) !== undefined) instance[name] = loadRaw(targets, raw[name]);
  }
  return instance;
}
