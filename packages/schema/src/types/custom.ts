import { definitionError } from '../errors';
import { type Codec, expected, type FieldType, Invalid } from './field-type';
import { resolveType, type Scalars } from './resolve';

/** How values of a custom type `V` are read from params and stored as the built-in type `S`. */
export interface TypeDefinition<V, S extends keyof Scalars> {
  name: string;
  /** The built-in type that `dump` gives and `load` takes. Queries sort and compare by it. */
  storedAs: S;
  /** The accepted form, for error messages: "an amount such as 12.50". */
  expected?: string;
  /** From a param. Return undefined, or throw, if it does not fit. */
  cast(input: unknown): V | undefined;
  load(stored: Scalars[S]): V;
  dump(value: V): Scalars[S];
}

/**
 * Defines a field type of your own. None of its functions is given null.
 *
 * @example
 * const url = defineType({
 *   name: 'url',
 *   storedAs: 'string',
 *   cast: (input) => new URL(String(input)),
 *   load: (text) => new URL(text),
 *   dump: (value: URL) => value.href,
 * });
 */
export function defineType<V, S extends keyof Scalars>(definition: TypeDefinition<V, S>): FieldType<V> {
  const where = `The type ${definition.name}`;
  for (const step of ['cast', 'load', 'dump'] as const) {
    if (typeof definition[step] !== 'function') throw definitionError(where, `it needs a ${step} function.`);
  }
  const stored = resolveType(definition.storedAs, where);
  const refusal = expected(definition.expected ?? `a valid ${definition.name}`);
  // What was thrown may quote the value, which may be secret.
  const attempt = <R>(step: () => R | undefined): R | Invalid => {
    try {
      return step() ?? refusal;
    } catch {
      return refusal;
    }
  };
  const codec: Codec<V> = {
    name: definition.name,
    kind: stored.kind,
    rule: stored.rule,
    cast: (input) => attempt(() => definition.cast(input)),
    load(value) {
      const loaded = stored.load(value);
      return loaded instanceof Invalid ? loaded : attempt(() => definition.load(loaded as Scalars[S]));
    },
    dump(value) {
      const dumped = attempt(() => definition.dump(value as V));
      return dumped instanceof Invalid ? dumped : stored.dump(dumped);
    },
  };
  return codec;
}
