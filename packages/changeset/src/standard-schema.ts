import { type Class, schemaOf } from 'arango-ecto/schema';
import { Changeset } from './changeset';
import type { Params } from './model/state';
import { argumentError } from './errors';
import { missingChangeset, ownChangeset } from './nested/entry-params';

/** A validator as standardschema.dev defines it, in version 1. */
export interface StandardSchema<Output> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'arango-ecto';
    readonly validate: (
      value: unknown,
    ) =>
      | { readonly value: Output; readonly issues?: undefined }
      | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };
    readonly types?: { readonly input: unknown; readonly output: Output };
  };
}

/**
 * Makes a Standard Schema of a changeset function, for routers and form libraries. It casts its input onto a new
 * instance and gives that instance. The function is the class's `static changeset` by default.
 *
 * @example
 * const signUp = standardSchema(User, User.registration);
 */
export function standardSchema<T extends object>(
  target: Class<T>,
  changeset?: (data: NoInfer<T>, params: unknown) => Changeset<NoInfer<T>>,
): StandardSchema<T> {
  const schema = schemaOf(target, 'standardSchema');
  const call = `standardSchema of ${schema.name}`;
  const castWith = changeset?.bind(target) ?? ownChangeset(schema);
  if (!castWith) throw missingChangeset(call, schema.name, 'a function as the second argument');
  const validate: StandardSchema<T>['~standard']['validate'] = (value) => {
    const result = castWith(new target() as never, value as Params, 0);
    if (!(result instanceof Changeset)) throw argumentError(call, 'its function must return a changeset.');
    if (result.valid) return { value: result.applyChanges() as T };
    return { issues: result.issues.map(({ message, keys }) => ({ message, path: keys })) };
  };
  return { '~standard': { version: 1, vendor: 'arango-ecto', validate } };
}
