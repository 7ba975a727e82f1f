/** What a type is stored as, and so what queries may do with it. */
export type TypeKind =
  | 'string'
  | 'integer'
  | 'float'
  | 'boolean'
  | 'datetime'
  | 'date'
  | 'bigint'
  | 'decimal'
  | 'map'
  | 'geo'
  | 'vector'
  | 'array'
  | 'embed'
  | 'json';

/** Why a value does not fit a type. It never holds the value, which may be secret. */
export class Invalid {
  constructor(
    readonly message: string,
    readonly params: Readonly<Record<string, unknown>> = {},
    /** Where inside the value the fault is. */
    readonly path: readonly (string | number)[] = [],
  ) {}

  /** The same fault, seen from the value that holds this one under `key`. */
  under(key: string | number): Invalid {
    return new Invalid(this.message, this.params, [key, ...this.path]);
  }
}

/** The usual fault, which names the accepted form. */
export function expected(form: string): Invalid {
  return new Invalid(`is invalid: expected ${form}`, { expected: form });
}

declare const valueType: unique symbol;

/** A field type made by `defineType`, `enumOf` or `vector`, whose values are of type `V`. */
export interface FieldType<V = unknown> {
  readonly name: string;
  readonly [valueType]?: V;
}

/** How values travel between params, instances and storage. No function here is given null. */
export interface Codec<V = unknown> extends FieldType<V> {
  readonly kind: TypeKind;
  /** From the forms in which people send a value. */
  cast(input: unknown): V | Invalid;
  /** From storage. */
  load(stored: unknown): V | Invalid;
  /** To storage. Checks the type, since programs in JavaScript can pass anything. */
  dump(value: unknown): unknown;
  /** The JSON Schema of a stored value, without null. */
  readonly rule: Readonly<Record<string, unknown>>;
  /** Of an array. */
  readonly item?: Codec;
  /** Of an object whose members have types, as a zod object's do. */
  readonly memberAt?: (key: string) => Codec;
  /** Of a vector. */
  readonly dimension?: number;
  /** Of an enum. */
  readonly values?: readonly unknown[];
  /** Of an embed: its class, which may be defined later than the field. */
  readonly target?: () => new () => object;
  /** The type without its refinements, which is what a filter's values must fit. */
  readonly base?: Codec;
}

/** A type whose values are stored as they are. `check` gives the value in its canonical form. */
export function plainCodec<V>(
  description: Pick<Codec, 'name' | 'kind' | 'rule' | 'dimension' | 'values'>,
  check: (value: unknown) => V | Invalid,
  cast: (input: unknown) => V | Invalid = check,
): Codec<V> {
  return { ...description, cast, load: check, dump: check };
}
