import { type Changeset, isChangeset, type Result } from 'arango-ecto/changeset';
import type { Query, UpdateSpec } from 'arango-ecto/query';
import type { Class, Doc } from 'arango-ecto/schema';
import { argumentError } from '../errors';
import type { Repo } from '../repo';
import type { InsertAllOptions, InsertAllResult, InsertRow } from '../writes/bulk/options';
import type { DeleteOptions, InsertOptions, SaveMethod, UpdateOptions } from '../writes/save';

/** What a step of `run` answers: its value, or why the transaction must not go on. */
export type StepResult<Value> =
  | { ok: true; value: Value }
  | { ok: false; error: unknown }
  | { ok: false; changeset: { readonly errors: Record<string, string[]> } };

/** A value, or a function that makes it from the results so far. */
type Given<Results, Value> = Value | ((results: Results) => Value);

type With<Results, Name extends string, Value> = Multi<Results & { [Key in Name]: Value }>;

/** A name that no earlier step has. */
type Unused<Name, Results> = string extends Name ? Name : Name extends keyof Results ? never : Name;

type Source<Row> = Parameters<Repo['all']>[0] & (Class<Row> | { readonly $type?: Row[] | null });

type Results = Record<string, unknown>;

/** @internal */
export type Step =
  | {
      readonly name: string;
      readonly run: (repo: Repo, results: Results) => StepResult<unknown> | Promise<StepResult<unknown>>;
      /** A changeset that is known before the transaction begins. */
      readonly changeset?: Changeset<object>;
    }
  | { readonly name?: undefined; readonly expand: (results: Results) => Multi<unknown> };

const resolve = <Value>(given: Given<never, Value>, results: Results): Value =>
  typeof given === 'function' ? (given as (results: Results) => Value)(results) : given;

/** A class is a function too, and the only one with a prototype that cannot be replaced. */
const resolveSource = (given: unknown, results: Results): never =>
  (Object.getOwnPropertyDescriptor(given, 'prototype')?.writable === false ? given : resolve(given, results)) as never;

/**
 * Named steps to run in one transaction, as an immutable value. Each step can use the results of those before it.
 *
 * @example
 * const signUp = new Multi()
 *   .insert('user', User.changeset(new User(), params))
 *   .insert('welcome', ({ user }) => change(new Message(), { to: user.email }));
 * const result = await repo.transaction(signUp);
 */
export class Multi<R = object> {
  #steps: readonly Step[] = [];
  /** For the compiler only. */
  declare readonly $results?: R;

  /** The names of the steps, in order. Those that `merge` adds are known only when it runs. */
  get names(): string[] {
    return this.#steps.flatMap(({ name }) => name ?? []);
  }

  /** @internal */
  get steps(): readonly Step[] {
    return this.#steps;
  }

  insert<Name extends string, T extends Doc>(
    name: Unused<Name, R>,
    changeset: Given<R, Changeset<T> | T>,
    options?: NoInfer<InsertOptions<T>>,
  ): With<R, Name, T> {
    return this.#save('insert', name, changeset, options);
  }

  update<Name extends string, T extends Doc>(
    name: Unused<Name, R>,
    changeset: Given<R, Changeset<T>>,
    options?: NoInfer<UpdateOptions<T>>,
  ): With<R, Name, T> {
    return this.#save('update', name, changeset, options);
  }

  insertOrUpdate<Name extends string, T extends Doc>(
    name: Unused<Name, R>,
    changeset: Given<R, Changeset<T>>,
    options?: NoInfer<InsertOptions<T> & UpdateOptions<T>>,
  ): With<R, Name, T> {
    return this.#save('insertOrUpdate', name, changeset, options);
  }

  delete<Name extends string, T extends Doc>(
    name: Unused<Name, R>,
    document: Given<R, Changeset<T> | T>,
    options?: NoInfer<DeleteOptions<T>>,
  ): With<R, Name, T> {
    return this.#save('delete', name, document, options);
  }

  insertAll<Name extends string, T extends Doc, const Options extends InsertAllOptions<T> = InsertAllOptions<T>>(
    name: Unused<Name, R>,
    schema: Class<T>,
    rows: Given<R, Iterable<NoInfer<InsertRow<T>>> | AsyncIterable<NoInfer<InsertRow<T>>>>,
    options?: Options,
  ): With<R, Name, InsertAllResult<T, Options>> {
    return this.#call(name, (repo, results) => repo.insertAll(schema, resolve(rows, results), options));
  }

  updateAll<Name extends string, B extends unknown[]>(
    name: Unused<Name, R>,
    query: Given<R, Query<B, unknown>>,
    updates: NoInfer<UpdateSpec<B>>,
  ): With<R, Name, { count: number }> {
    return this.#call(name, (repo, results) => repo.updateAll(resolveSource(query, results), updates as never));
  }

  deleteAll<Name extends string>(
    name: Unused<Name, R>,
    source: Given<R, Source<unknown>>,
  ): With<R, Name, { count: number }> {
    return this.#call(name, (repo, results) => repo.deleteAll(resolveSource(source, results)));
  }

  /** A step whose result is every row of a query. */
  all<Name extends string, Row>(name: Unused<Name, R>, source: Given<R, Source<Row>>): With<R, Name, Row[]> {
    return this.#call(name, (repo, results) => repo.all(resolveSource(source, results)));
  }

  /** A step whose result is the one row of a query, or null. */
  one<Name extends string, Row>(name: Unused<Name, R>, source: Given<R, Source<Row>>): With<R, Name, Row | null> {
    return this.#call(name, (repo, results) => repo.one(resolveSource(source, results)));
  }

  /** A step whose result is this value. */
  put<Name extends string, Value>(name: Unused<Name, R>, value: Value): With<R, Name, Value> {
    return this.#call(name, async () => value);
  }

  /**
   * A step of your own. It answers as a write does, with `{ ok: true, value }`, or fails with `{ ok: false, error }`.
   *
   * @example
   * multi.run('stock', async (repo) => ({ ok: true, value: await repo.count(Item) }));
   */
  run<Name extends string, Value>(
    name: Unused<Name, R>,
    step: (repo: Repo, results: R) => StepResult<Value> | Promise<StepResult<Value>>,
  ): With<R, Name, Value> {
    if (typeof step !== 'function') throw argumentError('Multi.run', 'it needs a function.');
    return this.#with([{ name, run: (repo, results) => step(repo, results as R) }]);
  }

  /** These steps, then the other's. */
  append<Other>(other: Multi<Other>): Multi<R & Other> {
    if (!(other instanceof Multi)) throw argumentError('Multi.append', 'it needs another Multi.');
    return this.#with(other.#steps);
  }

  /** Adds the steps that a function chooses from the results so far. */
  merge<Other>(choose: (results: R) => Multi<Other>): Multi<R & Other> {
    if (typeof choose !== 'function')
      throw argumentError('Multi.merge', 'it needs a function. For a Multi, use append.');
    return this.#with([{ expand: (results) => choose(results as R) }]);
  }

  #save<Next>(method: SaveMethod, name: string, given: unknown, options: object | undefined): Multi<Next> {
    const run = (repo: Repo, results: Results): Promise<Result<Doc>> =>
      repo[method](resolve(given, results) as Changeset<Doc>, options);
    return this.#with([{ name, run, changeset: isChangeset(given) ? given : undefined }]);
  }

  #call<Next>(name: string, call: (repo: Repo, results: Results) => Promise<unknown>): Multi<Next> {
    return this.#with([{ name, run: async (repo, results) => ({ ok: true, value: await call(repo, results) }) }]);
  }

  #with<Next>(steps: readonly Step[]): Multi<Next> {
    const taken = new Set(this.names);
    for (const step of steps) if ('run' in step) checkStepName(step.name, taken.has(step.name));
    const next = new Multi<Next>();
    next.#steps = [...this.#steps, ...steps];
    return next;
  }
}

/** @internal */
export function checkStepName(name: string, isTaken: boolean): void {
  if (typeof name !== 'string' || name === '')
    throw argumentError('Multi', 'a step needs a name as its first argument.');
  if (isTaken) throw argumentError('Multi', `there is a step named ${JSON.stringify(name)} already. Rename one.`);
}
