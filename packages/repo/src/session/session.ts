import type { CallOptions, Database, Executor, ExplainOptions, Explanation, QueryOptions } from 'arango-ecto/driver';
import type { Statement } from 'arango-ecto/query';
import type { Catalog, Class, SchemaInfo } from 'arango-ecto/schema';
import { ambientFrame, type Frame } from '../transactions/ambient';
import { Budget } from './budget';
import { observe, queryChannel, startEvent } from './events';
import type { RepoOptions } from './options';
import { Pool, type Scope } from './pool';
import { redactError } from './redact-error';
import { type Convert, fetchRows, type QueryResult } from './rows';
import { explainError, isMissingCollection } from './server-errors';

export type { CallOptions };

/** What a call uses, as far as dynamic mode and transactions care. */
export interface Needs extends Pick<Statement, 'classes' | 'readOnly' | 'vectorIndexes'> {
  /** Those that it touches without using their classes, as a delete does the edges of others. */
  readonly collections?: readonly string[];
}

type Request<T> = (executor: Executor, limits: CallOptions | undefined) => Promise<T>;

const countDocument = (document: object | null): { rowCount: number } => ({ rowCount: document ? 1 : 0 });

/** A repo's way to its database. Every call is provisioned in dynamic mode, joins the transaction and is published. */
export class Session {
  readonly pool: Pool;
  readonly scope: Scope;
  /** The transaction of a `tx`, which it joins wherever it is called. */
  readonly #bound: Frame | undefined;

  private constructor(pool: Pool, scope: Scope, bound?: Frame) {
    this.pool = pool;
    this.scope = scope;
    this.#bound = bound;
  }

  static open(options: RepoOptions): Session {
    const pool = new Pool(options);
    return new Session(pool, pool.home);
  }

  get options(): RepoOptions {
    return this.pool.options;
  }

  get database(): Database {
    return this.scope.database;
  }

  /** Identifies the transaction that a read made now would join. */
  get transactionToken(): object | undefined {
    const frame = this.#bound ?? ambientFrame(this.scope);
    return this.#bound || frame?.transaction.state === 'open' ? frame?.transaction : this.scope.sandbox?.transaction;
  }

  withDatabase(name: string): Session {
    const scope = this.pool.scope(name);
    return scope === this.scope ? this : new Session(this.pool, scope);
  }

  boundTo(frame: Frame): Session {
    return new Session(this.pool, this.scope, frame);
  }

  /** The known classes, widened by these. */
  catalog(classes: readonly Class[] = []): Catalog {
    return this.pool.catalog(classes);
  }

  /** The transaction that a call made now joins. Throws if it must join one that has ended. */
  frame(readOnly: boolean): Frame | undefined {
    const ambient = ambientFrame(this.scope);
    const bound = this.#bound;
    const frame = bound && ambient?.transaction !== bound.transaction ? bound : ambient;
    if (!frame) return this.scope.sandbox;
    const { state } = frame.transaction;
    if (state === 'open') return frame;
    // Work that outlives a transaction goes on by itself, but not the remaining writes of one that failed.
    if (!bound && (readOnly || state === 'committed')) return this.scope.sandbox;
    throw frame.transaction.finishedError();
  }

  /** A call with no time-out of its own does not outlast its transaction's. */
  budget(action: string, options: CallOptions | undefined, defaultTimeout = this.pool.timeout): Budget {
    const left = this.frame(true)?.transaction.budget.remaining ?? Infinity;
    return new Budget(action, options, Math.min(defaultTimeout, Math.max(left, 1)));
  }

  /** Makes a commit, or else `close`, wait for work that goes on between its requests. */
  hold<T>(work: Promise<T>): Promise<T> {
    return this.frame(true)?.transaction.track(work) ?? this.pool.hold(work);
  }

  /** Every row of a statement. */
  rows(statement: Statement, options?: QueryOptions, convert?: Convert): Promise<QueryResult> {
    return this.#send(statement, options, (executor, limits) =>
      fetchRows(
        executor,
        this.database.name,
        statement,
        limits === options ? options : { ...options, ...limits },
        convert,
      ),
    );
  }

  /** The rows of a statement, a batch at a time. In a transaction, a write in between makes the driver read ahead. */
  async *pages(statement: Statement, options?: QueryOptions): AsyncGenerator<unknown[], void, undefined> {
    const { query, bindVars, readOnly } = statement;
    const publish = queryChannel.hasSubscribers ? startEvent('query', this.database.name, statement) : undefined;
    const outcome: { rowCount: number; error?: unknown } = { rowCount: 0 };
    try {
      const cursor = await this.#send(statement, options, (executor) =>
        executor.query(query, bindVars, { stream: true, readOnly, ...options }),
      );
      for await (const page of cursor.pages()) {
        outcome.rowCount += page.length;
        yield page;
      }
    } catch (error) {
      throw (outcome.error = redactError(error, statement));
    } finally {
      publish?.(outcome);
    }
  }

  /** The stored attributes of the document with this key, or null. */
  document(schema: SchemaInfo, key: string, options?: CallOptions): Promise<Record<string, unknown> | null> {
    const { collection } = schema;
    return this.#send({ classes: [schema.class], readOnly: true }, options, (executor, limits) =>
      observe(
        'get',
        this.database.name,
        collection,
        () => executor.collection(collection).get(key, limits),
        countDocument,
      ),
    );
  }

  explain(statement: Statement, options?: ExplainOptions): Promise<Explanation> {
    return this.#send({ ...statement, readOnly: true }, options, (executor, limits) =>
      observe('explain', this.database.name, statement, () =>
        executor.explain(statement.query, statement.bindVars, { ...options, ...limits }).catch((error: unknown) => {
          throw redactError(error, statement);
        }),
      ),
    );
  }

  /**
   * Runs `work` once dynamic mode has made what it needs. If something has been dropped since it was made, the server
   * refuses before it runs anything, so it is made again and `work` gets a second try.
   */
  async provisioned<T>(needs: Needs, frame: Frame | undefined, budget: Budget, work: () => Promise<T>): Promise<T> {
    const { provisioner } = this.scope;
    for (let isFirstTry = true; ; isFirstTry = false) {
      try {
        if (provisioner && !provisioner.isReady(needs)) {
          budget.next();
          await budget.wait(provisioner.provide(this.catalog(needs.classes), needs, frame?.transaction.held));
        }
        return await work();
      } catch (error) {
        if (!isFirstTry || frame || !this.#forgetIfDropped(needs, error)) throw explainError(error, this.scope);
      }
    }
  }

  /** Most reads are outside a transaction and need nothing made, so they go straight to the driver. */
  async #send<T>(needs: Needs, options: CallOptions | undefined, request: Request<T>): Promise<T> {
    const frame = this.frame(needs.readOnly);
    if (!frame && this.scope.provisioner?.isReady(needs) !== false) {
      try {
        return await request(this.database, options);
      } catch (error) {
        if (!this.#forgetIfDropped(needs, error)) throw explainError(error, this.scope);
      }
    }
    const budget = this.budget('The query', options);
    const send = (): Promise<T> =>
      this.provisioned(needs, frame, budget, () =>
        request(frame?.transaction.use(!needs.readOnly) ?? this.database, budget.next()),
      );
    return frame ? frame.inTurn(budget, send) : this.pool.hold(send());
  }

  #forgetIfDropped({ classes }: Needs, error: unknown): boolean {
    const { provisioner } = this.scope;
    if (!provisioner || classes.length === 0 || !isMissingCollection(error)) return false;
    provisioner.forget();
    return true;
  }
}
