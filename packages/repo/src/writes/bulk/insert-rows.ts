// Inserts a batch of documents of one class under a rule for conflicts.
import { DriverError } from 'arango-ecto/driver';
import { type EncodedList, readUniqueViolation } from 'arango-ecto/driver/internal';
import { type ConflictRow, resolveConflicts } from 'arango-ecto/query';
import { isPlainObject, readOwn, type SchemaInfo } from 'arango-ecto/schema';
import { CONFLICT_RETRIES } from '../../session/budget';
import { type ConflictRule, conflictValues, PRIMARY, type Target, targetsOf } from '../conflicts';
import { groupBy } from '../group-by';
import type { Attributes, StoredDocument, Writer, Written } from '../writer';

export interface Row {
  readonly document: Attributes;
  /** For `replace`: the stored attributes to leave. */
  readonly keep?: string[];
}

/** What became of a row. `stored` is there if it was asked for. */
export type Outcome =
  | { readonly is: 'inserted' | 'overwritten' | 'skipped'; readonly stored?: StoredDocument }
  | { readonly is: 'failed'; readonly error: DriverError };

export interface InsertJob {
  readonly schema: SchemaInfo;
  readonly rule: ConflictRule | undefined;
  /** Which rows need their stored document: none, those that were written, or skipped ones too. */
  readonly returning: 'none' | 'written' | 'all';
  /** Whether a failed row must leave the others as they would be without it. */
  readonly rowsFailAlone: boolean;
}

/** A row that a unique index refused, and how to find the document that it may be about. */
interface Collision {
  readonly at: number;
  readonly error: DriverError;
  readonly index: Target;
  readonly row: ConflictRow;
  /** True if the index that refused it is the rule's own, so that the document was there. */
  readonly isOnTarget: boolean;
}

const INSERTED: Outcome = { is: 'inserted' };
const SKIPPED: Outcome = { is: 'skipped' };

const inserted = (result: Written['results'][number]): Outcome =>
  result?.new ? { is: 'inserted', stored: result.new } : INSERTED;

const valueAt = (document: unknown, path: readonly string[]): unknown =>
  path.reduce((value, attribute) => (isPlainObject(value) ? readOwn(value, attribute) : null), document) ?? null;

function violatedAmong(targets: readonly Target[], error: DriverError): Target | undefined {
  const { index, fields } = readUniqueViolation(error) ?? {};
  // The stored index may have another name than the class gives it.
  const hasFields = ({ paths }: Target): boolean =>
    paths?.map((path) => path.join('.')).join() === (fields?.join() ?? '');
  return targets.find(({ name }) => name === index) ?? targets.find(hasFields);
}

/** Searches by the row's values, or else by the key in the target's error. Undefined if nothing can match. */
function searchFor(
  { document, keep }: Row,
  rule: ConflictRule,
  target: Target | undefined,
  targetError: DriverError | undefined,
): Pick<Collision, 'index' | 'row'> | undefined {
  const index = target?.paths ? target : PRIMARY;
  const match = target?.paths?.map((path) => valueAt(document, path)) ?? [
    targetError && readUniqueViolation(targetError)?.key,
  ];
  if ((index.sparse || index.name === PRIMARY.name) && match.some((value) => value == null)) return undefined;
  return { index, row: { indexed: match, keep, values: conflictValues(rule, document) } };
}

class RowInserter {
  readonly outcomes: Outcome[];
  readonly #writer: Writer;
  readonly #job: InsertJob;
  readonly #rows: readonly Row[];

  constructor(writer: Writer, job: InsertJob, rows: readonly Row[]) {
    this.#writer = writer;
    this.#job = job;
    this.#rows = rows;
    this.outcomes = new Array<Outcome>(rows.length).fill(INSERTED);
  }

  /** One try at these rows. A row that met another writer ends as a `write_conflict`. */
  async attempt(positions: readonly number[]): Promise<void> {
    const { schema, rule, returning } = this.#job;
    const documents = positions.map((at) => this.#rows[at]!.document);
    const { results, errors } = await this.#writer.insert(schema.collection, documents, returning !== 'none');
    results.forEach((result, index) => {
      this.outcomes[positions[index]!] = inserted(result);
    });
    const collisions: Collision[] = [];
    const targets = rule && errors.length > 0 ? targetsOf(schema) : [];
    for (const { index, error } of errors) {
      const at = positions[index]!;
      this.outcomes[at] = { is: 'failed', error };
      if (!rule || error.code !== 'unique_violation') continue;
      const violated = violatedAmong(targets, error);
      const isOnTarget = !rule.target || violated?.name === rule.target.name;
      if (rule.action === 'read' && isOnTarget && returning !== 'all') {
        this.outcomes[at] = SKIPPED;
        continue;
      }
      // A row can break two indexes, and the server names one: so the target is searched even if it was not named.
      const search = searchFor(this.#rows[at]!, rule, rule.target ?? violated, isOnTarget ? error : undefined);
      if (search) collisions.push({ at, error, isOnTarget, ...search });
    }
    for (const group of groupBy(collisions, ({ index }) => index.name).values()) await this.#resolveAll(group);
  }

  async #resolveAll(collisions: readonly Collision[]): Promise<void> {
    // A query cannot write one document twice. Each row would overwrite the one before, so the last stands for all.
    const byDocument = [...groupBy(collisions, ({ row }) => JSON.stringify(row.indexed)).values()];
    const { rowsFailAlone, rule } = this.#job;
    // A query that fails tells no row, and in a transaction it cannot be taken back.
    const mustGoSingly = rowsFailAlone && rule!.action !== 'read' && this.#writer.transaction !== undefined;
    if (!mustGoSingly && (await this.#resolve(byDocument))) return;
    if (rowsFailAlone) for (const collision of collisions) await this.#resolve([[collision]]);
  }

  /** False if the server refused the query. */
  async #resolve(byDocument: readonly (readonly Collision[])[]): Promise<boolean> {
    const { schema, rule, returning } = this.#job;
    const { action } = rule!;
    const { paths, sparse } = byDocument[0]![0]!.index;
    const rows = byDocument.map((same) => same.at(-1)!.row);
    const wanted = returning === 'all' || (returning === 'written' && action !== 'read');
    const statement = resolveConflicts(schema, { paths: paths!, sparse }, rows, { action, returning: wanted });
    let found: Map<number, StoredDocument | null>;
    try {
      found = new Map(await this.#writer.rows(statement, { singleWrite: rows.length === 1 }));
    } catch (error) {
      if (!isRowFault(error) || (byDocument.length > 1 && !this.#job.rowsFailAlone)) throw error;
      for (const { at } of byDocument.flat()) this.outcomes[at] = { is: 'failed', error };
      return false;
    }
    byDocument.forEach((same, position) => {
      for (const collision of same) this.outcomes[collision.at] = outcomeOf(collision, action, found.get(position));
    });
    return true;
  }
}

function isRowFault(error: unknown): error is DriverError {
  return (
    error instanceof DriverError && ['unique_violation', 'schema_violation', 'write_conflict'].includes(error.code)
  );
}

function outcomeOf(
  { error, isOnTarget }: Collision,
  action: string,
  stored: StoredDocument | null | undefined,
): Outcome {
  if (stored !== undefined) return { is: action === 'read' ? 'skipped' : 'overwritten', stored: stored ?? undefined };
  if (!isOnTarget) return { is: 'failed', error };
  const message = 'Another writer removed the document that an insert had collided with.';
  return { is: 'failed', error: new DriverError('write_conflict', message, { cause: error }) };
}

/**
 * Inserts first, and turns to the stored documents only for the rows that a unique index refused. Unlike a look-up
 * followed by a write, that leaves no gap in which a racing writer could add a duplicate.
 */
export async function insertRows(writer: Writer, job: InsertJob, rows: readonly Row[]): Promise<Outcome[]> {
  const inserter = new RowInserter(writer, job, rows);
  const { outcomes } = inserter;
  const conflictAt = (at: number): DriverError | undefined => {
    const outcome = outcomes[at]!;
    return outcome.is === 'failed' && outcome.error.code === 'write_conflict' ? outcome.error : undefined;
  };
  let positions = rows.map((_, at) => at);
  for (let count = 1; ; count++) {
    await inserter.attempt(positions);
    positions = positions.filter(conflictAt);
    if (positions.length === 0) return outcomes;
    const conflict = conflictAt(positions[0]!)!;
    // A transaction's snapshot stays the same, so only running all of it again can help.
    if (writer.transaction || !job.rowsFailAlone) throw conflict;
    if (count > CONFLICT_RETRIES) return outcomes;
    await writer.budget.pauseAfter(conflict, count, '/_api/document');
  }
}

/** For a job with no rule whose rows fail together, which never needs a document again once it is sent. */
export async function insertEncoded(writer: Writer, job: InsertJob, documents: EncodedList): Promise<Outcome[]> {
  const { results, errors } = await writer.insert(job.schema.collection, documents, job.returning !== 'none');
  const outcomes = results.map(inserted);
  for (const { index, error } of errors) {
    if (error.code === 'write_conflict') throw error;
    outcomes[index] = { is: 'failed', error };
  }
  return outcomes;
}
