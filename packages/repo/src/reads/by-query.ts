// Writes that a query drives.
import { type BulkOutput, compileBulk, fillPlaceholders, sourceTree, withUpdates } from 'arango-ecto/query';
import type { Doc } from 'arango-ecto/schema';
import { loadWrites } from '../load-writes';
import { CONFLICT_RETRIES } from '../session/budget';
import type { Session } from '../session/session';
import { limitsOf, type ReadOptions, settingsFor } from './options';

export interface BulkOptions extends ReadOptions {
  /** Also give the documents: after an update as they are now, after a delete as they were. */
  returning?: boolean;
}

export type BulkResult<T, O> = O extends { returning: true } ? { count: number; rows: T[] } : { count: number };

type Outcome = { count: number; rows?: unknown[] };

async function runBulk(
  session: Session,
  compiled: ReturnType<typeof compileBulk>,
  options: BulkOptions,
): Promise<Required<Outcome>> {
  try {
    const { rows, stats } = await session.rows(fillPlaceholders(compiled, undefined), {
      ...limitsOf(options),
      retries: CONFLICT_RETRIES,
    });
    return { count: stats!.writesExecuted, rows: rows.map(compiled.load) };
  } catch (error) {
    throw compiled.schema ? loadWrites().explainConstraint(compiled.schema, error) : error;
  }
}

export async function updateByQuery(
  session: Session,
  source: unknown,
  changes: unknown,
  options: BulkOptions,
): Promise<Outcome> {
  const settings = settingsFor(session, 'updateAll', 'updateAll', options, ['returning']);
  const { tree, updates } = withUpdates(sourceTree(source, 'repo.updateAll'), changes);
  const { count, rows } = await runBulk(
    session,
    compileBulk(tree, settings, updates, options.returning ? 'documents' : 'nothing'),
    options,
  );
  return options.returning ? { count, rows } : { count };
}

export async function deleteByQuery(session: Session, source: unknown, options: BulkOptions): Promise<Outcome> {
  const settings = settingsFor(session, 'deleteAll', 'deleteAll', options, ['returning']);
  const tree = sourceTree(source, 'repo.deleteAll');
  const compile = (output: BulkOutput): ReturnType<typeof compileBulk> =>
    compileBulk(tree, settings, undefined, output);
  const plain = compile(options.returning ? 'documents' : 'nothing');
  // A collection given by name may still be one whose edges a known class declares.
  const schema = plain.schema ?? session.catalog().schemaFor(plain.collection);
  let outcome: Required<Outcome> = { count: 0, rows: [] };

  async function remove(needsIds: boolean): Promise<string[]> {
    outcome = await runBulk(session, needsIds && !options.returning ? compile('ids') : plain, options);
    return options.returning ? outcome.rows.map((row) => (row as Doc)._id) : (outcome.rows as string[]);
  }

  await (schema ? loadWrites().deleteWithDependents(session, schema, remove, limitsOf(options)) : remove(false));
  return options.returning ? outcome : { count: outcome.count };
}
