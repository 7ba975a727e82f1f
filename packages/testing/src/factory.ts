import { change, type Changeset, type Class, Doc, type RelationKey, type Repo, type Values } from 'arango-ecto';
import { argumentError, checkCount } from 'arango-ecto/repo/internal';
import { isPlainObject, schemaOf } from 'arango-ecto/schema';

/** Values for the fields and relations of `T`. A related instance is inserted if it is new, and linked if it is stored. */
export type FactoryValues<T> = Values<T> & { [K in RelationKey<T>]?: T[K] };

/** Values, or a function of the factory's running number, which starts at 1. */
type Recipe<T> = FactoryValues<T> | ((sequence: number) => FactoryValues<T>);

/**
 * A factory of instances, with values for whatever a test does not care about.
 *
 * @example
 * const users = defineFactory(User, (n) => ({ name: `User ${n}`, email: `user${n}@example.com` }));
 * const ada = await users.insert(repo, { name: 'Ada' });
 */
export function defineFactory<T extends object>(schema: Class<T>, defaults: NoInfer<Recipe<T>>): Factory<T> {
  schemaOf(schema, 'defineFactory');
  return new Factory(schema, [checkRecipe('defineFactory', defaults)], { last: 0 });
}

/** Makes instances of one class. `defineFactory` makes it. Values are type-checked, but pass no changeset function. */
export class Factory<T extends object> {
  readonly #schema: Class<T>;
  readonly #recipes: readonly Recipe<T>[];
  readonly #sequence: { last: number };

  /** @internal */
  constructor(schema: Class<T>, recipes: readonly Recipe<T>[], sequence: { last: number }) {
    this.#schema = schema;
    this.#recipes = recipes;
    this.#sequence = sequence;
  }

  /** A factory with further defaults. It shares the running number, so unique values stay unique. */
  extend(defaults: Recipe<T>): Factory<T> {
    return new Factory(this.#schema, [...this.#recipes, checkRecipe('factory.extend', defaults)], this.#sequence);
  }

  /** The next values as a plain object, such as for the params of a changeset or the body of a request. */
  values(overrides: Recipe<T> = {}): FactoryValues<T> {
    const sequence = ++this.#sequence.last;
    const entries = [...this.#recipes, overrides].flatMap((recipe) => {
      const values = typeof recipe === 'function' ? recipe(sequence) : recipe;
      if (isPlainObject(values)) return Object.entries(values);
      throw argumentError(`The factory of ${this.#schema.name}`, 'values must be a plain object, and not a promise.');
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as FactoryValues<T>;
  }

  /** An instance that is not stored. */
  build(overrides?: Recipe<T>): T {
    return this.#changeset(overrides).applyChanges();
  }

  buildList(count: number, overrides?: Recipe<T>): T[] {
    checkCount('factory.buildList', 'count', count, 0);
    return Array.from({ length: count }, () => this.build(overrides));
  }

  /** A stored document, written together with its relations. */
  async insert(repo: Repo, overrides?: Recipe<T>): Promise<T> {
    if (typeof repo?.insertOrThrow !== 'function') {
      throw argumentError('factory.insert', 'its first argument is the repo, as in users.insert(repo, { name }).');
    }
    if (!(this.#schema.prototype instanceof Doc)) {
      throw argumentError('factory.insert', `${this.#schema.name} has no collection. Use build, and embed the result.`);
    }
    return repo.insertOrThrow(this.#changeset(overrides) as Changeset<T & Doc>);
  }

  /** Stored documents, written one after another. */
  async insertList(repo: Repo, count: number, overrides?: Recipe<T>): Promise<T[]> {
    checkCount('factory.insertList', 'count', count, 0);
    const documents: T[] = [];
    while (documents.length < count) documents.push(await this.insert(repo, overrides));
    return documents;
  }

  #changeset(overrides: Recipe<T> | undefined): Changeset<T> {
    return change(new this.#schema(), this.values(overrides));
  }
}

function checkRecipe<T>(call: string, recipe: Recipe<T>): Recipe<T> {
  if (typeof recipe === 'function' || isPlainObject(recipe)) return recipe;
  throw argumentError(call, 'it needs the default values, or a function that returns them.');
}
