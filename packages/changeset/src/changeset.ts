import { abandonPromise, ArangoEctoError, brandError } from 'arango-ecto/errors';
import type { Values, WritableKey } from 'arango-ecto/schema';
import type { CastOptions } from './casting/cast';
import { argumentError } from './errors';
import { ValidatingMethods } from './methods/validating';
import { lockOnCounter, lockOnRevision, uniqueConstraint, type UniqueConstraintOptions } from './model/guards';
import { mergeStates } from './model/merge';
import { type ChangesetState, type DefaultRepo, initialState, type WriteContext } from './model/state';
import { putValues } from './nested/put';
import type { ChangesetOf, FieldPath, KeyHolding, Result } from './shapes';

/**
 * Changes to an instance, with their errors. It is immutable: every method returns a new one. Start one with `cast` or
 * `change`.
 *
 * @example
 * const changeset = cast(new User(), params, ['name', 'email']).validateRequired(['email']).uniqueConstraint('email');
 */
export class Changeset<T> extends ValidatingMethods<T> {
  /** Joins two changesets of the same data. Where both change a field, `other` wins. */
  merge(other: ChangesetOf<T>): this {
    if (!isChangeset(other)) throw argumentError(`merge on ${this.state.schema.name}`, 'it needs another changeset.');
    return this.withState(mergeStates(this.state, other.state));
  }

  /** The instance with the changes applied if they are valid, as a write would answer, but without a database. */
  applyAction(): Result<T> {
    return this.valid ? { ok: true, value: this.applyChanges() } : { ok: false, changeset: this };
  }

  /** Like `applyAction`, but throws an `InvalidChangesetError`. */
  applyActionOrThrow(): T {
    if (!this.valid) throw new InvalidChangesetError('apply', this);
    return this.applyChanges();
  }

  /**
   * Turns a violation of the unique index on these fields into an error on the first of them.
   *
   * @example
   * changeset.uniqueConstraint('email').uniqueConstraint(['slug', 'tenantId'], { message: 'is in use' });
   */
  uniqueConstraint(fields: FieldPath<T> | readonly FieldPath<T>[], options: UniqueConstraintOptions = {}): this {
    return this.withState(uniqueConstraint(this.state, [fields].flat() as string[], options));
  }

  /**
   * Makes an update or delete fail if the document has changed since it was read. It compares `_rev`, the instance's
   * or the `revision` that a client read; or else a counter field, which each update raises by one.
   */
  optimisticLock(by: KeyHolding<T, number> | { revision?: string } = {}): this {
    return this.withState(
      typeof by === 'string' ? lockOnCounter(this.state, by) : lockOnRevision(this.state, by as object),
    );
  }

  /**
   * Runs a function just before a valid changeset is written, in the same transaction. It returns the changeset to
   * write; an error that it adds stops the write.
   *
   * @example
   * changeset.prepareChanges(async (it) => it.putChange('passwordHash', await hash(it.getField('password'))));
   */
  prepareChanges<Repo = DefaultRepo>(
    prepare: (changeset: Changeset<T>, context: WriteContext<Repo>) => ChangesetOf<T> | Promise<ChangesetOf<T>>,
  ): this {
    const call = `prepareChanges on ${this.state.schema.name}`;
    if (typeof prepare !== 'function') throw argumentError(call, 'it needs a function.');
    async function step(state: ChangesetState, context: WriteContext<unknown>): Promise<ChangesetState> {
      const prepared = await prepare(new Changeset<T>(state), context as WriteContext<Repo>);
      if (isChangeset(prepared) && prepared.data === state.data) return prepared.state;
      throw argumentError(call, 'its function must return the changeset that it is given, or one made from it.');
    }
    return this.withState({ ...this.state, prepare: [...this.state.prepare, step] });
  }
}

/** True for a changeset. */
export function isChangeset(value: unknown): value is Changeset<object> {
  return value instanceof Changeset;
}

function changesetOf<T extends object>(data: T | Changeset<T>): Changeset<T> {
  return data instanceof Changeset ? data : new Changeset<T>(initialState(data));
}

/**
 * Starts a changeset from params that came from outside. Only the permitted fields are taken, each converted to its
 * type; what does not fit becomes an error on that field.
 *
 * @example
 * cast(new User(), { name: 'Ada', karma: '7', admin: true }, ['name', 'karma']).changes; // { name: 'Ada', karma: 7 }
 */
export function cast<T extends object>(
  data: Changeset<T> | T,
  params: unknown,
  permitted: readonly NoInfer<WritableKey<T>>[],
  options?: CastOptions,
): Changeset<T> {
  return changesetOf(data).cast(params, permitted, options);
}

/**
 * Starts a changeset from values that the program trusts. They are neither cast nor validated.
 *
 * @example
 * change(user, { karma: user.karma + 1 });
 */
export function change<T extends object>(data: Changeset<T> | T, changes: NoInfer<Values<T>> = {}): Changeset<T> {
  const changeset = changesetOf(data);
  if (typeof changes !== 'object' || changes === null) {
    throw argumentError(`change on ${changeset.state.schema.name}`, 'the changes must be an object.');
  }
  if (abandonPromise(changes)) {
    throw argumentError(`change on ${changeset.state.schema.name}`, 'the changes are a promise. Await it first.');
  }
  return changeset.withState(putValues(changeset.state, changes));
}

const MAX_LISTED = 10;

/** What the `OrThrow` forms throw for a changeset with errors. */
export class InvalidChangesetError<T = object> extends ArangoEctoError<'invalid_changeset'> {
  readonly changeset: Changeset<T>;
  /** Messages by dotted path. */
  readonly errors: Record<string, string[]>;

  /** `action` is what was tried, such as `insert`. */
  constructor(action: string, changeset: Changeset<T>) {
    const { issues } = changeset;
    const listed = issues.slice(0, MAX_LISTED).map(({ path, message }) => `${path} ${message}`);
    if (issues.length > MAX_LISTED) listed.push(`and ${issues.length - MAX_LISTED} more`);
    const subject = `Cannot ${action} the changeset of ${changeset.state.schema.name}`;
    super('invalid_changeset', `${subject}: ${listed.join('; ')}. Mend the values, or handle error.changeset.`);
    this.changeset = changeset;
    this.errors = changeset.errors;
  }

  static {
    brandError(this, 'InvalidChangesetError');
  }
}
