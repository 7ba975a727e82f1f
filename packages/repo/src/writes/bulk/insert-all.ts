import { DriverError } from 'arango-ecto/driver';
import { EncodedList, wrapError } from 'arango-ecto/driver/internal';
import type { ArangoEctoError } from 'arango-ecto/errors';
import { strayValueProblem } from 'arango-ecto/errors';
import { loadDocument, type SchemaInfo } from 'arango-ecto/schema';
import { argumentError, checkCallOptions, checkCount } from '../../errors';
import type { Budget } from '../../session/budget';
import type { Session } from '../../session/session';
import { Frame, runInFrame } from '../../transactions/ambient';
import { conflictRule } from '../conflicts';
import { constraintError } from '../constraints';
import { runWrite } from '../run-write';
import type { Attributes, Writer } from '../writer';
import { type InputRow, readRow, refusalOf, type RowOrigin } from './input-rows';
import { insertEncoded, type InsertJob, insertRows } from './insert-rows';
import type { FailedRow, InsertAllOptions } from './options';

type Source = Iterable<object> | AsyncIterable<object>;
type Options = InsertAllOptions<Attributes>;

const CALL = 'repo.insertAll';
const OWN_OPTIONS = ['onConflict', 'conflictTarget', 'atomic', 'returning', 'batchSize', 'onProgress'];

interface Batch {
  /** How many rows of the input had been taken when it was complete. */
  readonly taken: number;
  readonly documents: readonly InputRow[] | EncodedList;
  originOf(at: number): RowOrigin;
}

interface Tally {
  count: number;
  rows: object[];
  errors: FailedRow[];
}

function checkArguments(schema: SchemaInfo, source: Source, options: Options): void {
  checkCallOptions(CALL, options, OWN_OPTIONS);
  const { batchSize = 1, returning = false, atomic = true, onProgress } = options;
  checkCount(CALL, 'batchSize', batchSize, 1);
  if (typeof source !== 'object' || !source || !(Symbol.iterator in source || Symbol.asyncIterator in source)) {
    throw argumentError(
      CALL,
      strayValueProblem(source) ?? 'the rows must be an array, an iterable or an async iterable.',
    );
  }
  if (Array.isArray(returning)) for (const name of returning) schema.field(name);
  else if (typeof returning !== 'boolean') throw argumentError(CALL, 'returning must be true or a list of fields.');
  if (typeof atomic !== 'boolean') throw argumentError(CALL, 'atomic must be true or false.');
  if (onProgress && typeof onProgress !== 'function') throw argumentError(CALL, 'onProgress must be a function.');
}

/** No row before or in such a batch has failed, so the positions have no gaps. */
function encodedBatch(documents: EncodedList, states: readonly RowOrigin['state'][], taken: number): Batch {
  return { taken, documents, originOf: (at) => ({ position: taken - documents.length + at, state: states[at] }) };
}

class BulkInsert {
  readonly #session: Session;
  readonly #options: Options;
  readonly #job: InsertJob;
  readonly #budget: Budget;
  readonly #batchSize: number;
  #tally: Tally = { count: 0, rows: [], errors: [] };
  readonly #rows: InputRow[] = [];
  #taken = 0;
  #now = new Date();

  constructor(session: Session, schema: SchemaInfo, options: Options) {
    this.#session = session;
    this.#options = options;
    this.#job = {
      schema,
      rule: conflictRule(CALL, schema, options),
      returning: options.returning ? 'written' : 'none',
      rowsFailAlone: options.atomic === false,
    };
    this.#budget = session.budget('The insertAll', options, Infinity);
    this.#batchSize = options.batchSize ?? 1000;
  }

  /** Takes in every row first: a slow source cannot outlast the transaction, and a conflict can start it over. */
  async atomically(source: Source): Promise<Tally> {
    const batches: Batch[] = [];
    if (Symbol.asyncIterator in source) for await (const batch of this.#asyncBatches(source)) batches.push(batch);
    else for (const batch of this.#batches(source)) batches.push(batch);
    if (batches.length === 0) return this.#tally;
    const { scope } = this.#session;
    const outer = this.#session.frame(false);
    // One document needs no transaction, unless a callback that throws must be able to take it back.
    await this.#write(this.#taken > 1 || this.#options.onProgress !== undefined, async (writer) => {
      this.#tally = { count: 0, rows: [], errors: [] };
      for (const batch of batches) {
        await this.#send(writer, batch);
        // This call has the turn in the caller's transaction, so a callback that uses the repo needs its own queue.
        await (outer
          ? runInFrame(scope, new Frame(outer.transaction), () => this.#report(batch))
          : this.#report(batch));
      }
    });
    return this.#tally;
  }

  async batchByBatch(source: Source): Promise<Tally> {
    for await (const batch of Symbol.asyncIterator in source ? this.#asyncBatches(source) : this.#batches(source)) {
      try {
        if (batch.documents.length > 0) await this.#write(false, (writer) => this.#send(writer, batch));
      } catch (error) {
        throw this.#stoppedAt(batch, error);
      }
      await this.#report(batch);
      this.#now = new Date();
    }
    this.#tally.errors.sort((a, b) => a.position - b.position);
    return this.#tally;
  }

  *#batches(source: Iterable<object>): Generator<Batch> {
    for (const values of source) if (this.#take(values)) yield this.#closeBatch();
    if (this.#taken % this.#batchSize > 0) yield this.#closeBatch();
  }

  /** Waits for a whole batch at a time, so that a stalled source cannot outlast the signal or the time-out. */
  async *#asyncBatches(source: AsyncIterable<object>): AsyncGenerator<Batch> {
    const iterator = source[Symbol.asyncIterator]();
    let isDone = false;
    let isStopped = false;
    const fill = async (): Promise<boolean> => {
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
        if (isStopped || this.#take(next.value)) return false;
      }
      return true;
    };
    try {
      while (!isDone) {
        this.#budget.next();
        isDone = await this.#budget.wait(fill());
        if (!isDone || this.#taken % this.#batchSize > 0) yield this.#closeBatch();
      }
    } finally {
      isStopped = true;
      const closing = isDone ? undefined : Promise.resolve(iterator.return?.()).catch(() => undefined);
      // A generator that has stalled cannot be closed before it goes on.
      if (this.#budget.remaining > 0 && !this.#budget.signal?.aborted) await closing;
    }
  }

  /** True if the batch is full. */
  #take(values: object): boolean {
    const position = this.#taken++;
    const row = readRow(this.#job, values, position, this.#now);
    if ('document' in row) this.#rows.push(row);
    else this.#fail(position, row);
    return this.#taken % this.#batchSize === 0;
  }

  #fail(position: number, error: ArangoEctoError): void {
    if (!this.#job.rowsFailAlone) throw error;
    this.#tally.errors.push({ position, error });
  }

  /** The earlier batches stay written, so the caller must learn where to go on. */
  #stoppedAt({ originOf, taken }: Batch, error: unknown): unknown {
    if (!(error instanceof DriverError)) return error;
    const { position } = originOf(0);
    const { count } = this.#tally;
    const message = `The insertAll stopped at rows ${position} to ${taken - 1}, after writing ${count} earlier ones.`;
    return Object.assign(wrapError(error.code, `${message} ${error.message}`, error), { position });
  }

  #closeBatch(): Batch {
    const { schema, rule, rowsFailAlone } = this.#job;
    const [rows, taken] = [this.#rows.splice(0), this.#taken];
    if (rule || rowsFailAlone) return { taken, documents: rows, originOf: (at) => rows[at]! };
    const collection = this.#session.database.collection(schema.collection);
    // It waits for all the batches after it, and as bytes it gives the garbage collector nothing to move.
    return encodedBatch(
      collection.encode(rows.map((row) => row.document)),
      rows.map((row) => row.state),
      taken,
    );
  }

  #write(needsTransaction: boolean, work: (writer: Writer) => Promise<void>): Promise<void> {
    const { schema } = this.#job;
    const footprint = { classes: [schema.class], write: [schema.collection], writeIfPresent: [], needsTransaction };
    return runWrite(this.#session, footprint, this.#budget, work);
  }

  async #send(writer: Writer, { documents, originOf }: Batch): Promise<void> {
    const { schema } = this.#job;
    const tally = this.#tally;
    const sending =
      documents instanceof EncodedList
        ? insertEncoded(writer, this.#job, documents)
        : insertRows(writer, this.#job, documents);
    const outcomes = await sending.catch((error: unknown) => {
      throw constraintError(schema.collection, schema, error);
    });
    outcomes.forEach((outcome, at) => {
      if (outcome.is === 'failed') {
        const origin = originOf(at);
        this.#fail(origin.position, refusalOf(schema, origin, outcome.error));
      } else if (outcome.is !== 'skipped') {
        tally.count++;
        if (outcome.stored) tally.rows.push(this.#returned(outcome.stored));
      }
    });
  }

  #returned(stored: Attributes): object {
    const instance = loadDocument(this.#job.schema, stored) as Attributes;
    const { returning } = this.#options;
    return Array.isArray(returning) ? Object.fromEntries(returning.map((name) => [name, instance[name]])) : instance;
  }

  #report({ taken }: Batch): unknown {
    const { count, errors } = this.#tally;
    return this.#options.onProgress?.({ processed: taken, count, failed: errors.length });
  }
}

export async function insertAll(
  session: Session,
  schema: SchemaInfo,
  source: Source,
  options: Options,
): Promise<object> {
  checkArguments(schema, source, options);
  const bulk = new BulkInsert(session, schema, options);
  const running = options.atomic === false ? bulk.batchByBatch(source) : bulk.atomically(source);
  const { count, rows, errors } = await session.hold(running);
  return { count, ...(options.returning && { rows }), ...(options.atomic !== undefined && { errors }) };
}
