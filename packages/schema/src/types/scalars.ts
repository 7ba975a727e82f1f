import { isKey } from '../documents/names';
import { definitionError } from '../errors';
import { type Codec, expected, type FieldType, type Invalid, plainCodec } from './field-type';
import { isBrokenText, NOT_UNICODE } from './json';

const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const BOOLEANS = new Map<unknown, boolean>([
  ...['true', 't', 'yes', 'y', 'on', '1', 1, true].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', 'off', '0', 0, false].map((word) => [word, false] as const),
]);

const NOT_STRING = expected('text');
const NOT_BOOLEAN = expected('true or false');
const NOT_UUID = expected('a UUID such as 123e4567-e89b-12d3-a456-426614174000');
const NOT_KEY = expected("1 to 254 letters, digits or characters from _-.@()+,=;$!*'%:");
const NOT_ID = expected('a document id such as users/42');

const trimmed = (input: unknown): unknown => (typeof input === 'string' ? input.trim() : input);
const checkString = (value: unknown): string | Invalid => (typeof value === 'string' ? value : NOT_STRING);
const checkKey = (value: unknown): string | Invalid => (isKey(value) ? value : NOT_KEY);
const checkUuid = (value: unknown): string | Invalid =>
  typeof value === 'string' && UUID.test(value) ? value.toLowerCase() : NOT_UUID;

export const stringType = plainCodec(
  { name: 'string', kind: 'string', rule: { type: 'string' } },
  checkString,
  (input) => (isBrokenText(input) ? NOT_UNICODE : checkString(input)),
);

export const booleanType = plainCodec<boolean>(
  { name: 'boolean', kind: 'boolean', rule: { type: 'boolean' } },
  (value) => (typeof value === 'boolean' ? value : NOT_BOOLEAN),
  (input) => BOOLEANS.get(typeof input === 'string' ? input.trim().toLowerCase() : input) ?? NOT_BOOLEAN,
);

export const uuidType = plainCodec({ name: 'uuid', kind: 'string', rule: { type: 'string' } }, checkUuid, (input) =>
  checkUuid(trimmed(input)),
);

/** The type of `id`. A filter may hold any text, and then matches nothing. */
export const keyType: Codec<string> = {
  ...stringType,
  name: 'key',
  base: stringType,
  cast: (input) => checkKey(Number.isSafeInteger(input) ? String(input) : trimmed(input)),
  dump: checkKey,
};

function checkId(value: unknown): string | Invalid {
  if (typeof value !== 'string') return NOT_ID;
  const slash = value.indexOf('/');
  return slash > 0 && isKey(value.slice(slash + 1)) ? value : NOT_ID;
}

/** The type of `_from` and `_to`. */
export const documentIdType: Codec<string> = {
  ...stringType,
  name: 'id',
  base: stringType,
  cast: (input) => checkId(trimmed(input)),
  dump: checkId,
};

/**
 * A field type that takes one of a few values, given as a list or as a TypeScript enum.
 *
 * @example
 * class Post extends Doc {
 *   @Field(enumOf(['draft', 'published'])) status!: 'draft' | 'published';
 * }
 */
export function enumOf<const V extends string | number>(
  choices: readonly V[] | Readonly<Record<string, V>>,
): FieldType<V> {
  const named = choices as Record<string, V>;
  const values: readonly V[] = Array.isArray(choices)
    ? [...choices]
    : // A numeric enum also maps each number back to its name.
      Object.entries(named ?? {}).flatMap(([key, value]) => (named[String(value)] === Number(key) ? [] : [value]));
  if (values.length === 0 || values.some((value) => typeof value !== 'string' && !Number.isFinite(value))) {
    throw definitionError('enumOf', "it needs strings or numbers to choose from, as in enumOf(['draft', 'live']).");
  }
  return enumCodec(values);
}

export function enumCodec<V>(values: readonly V[]): Codec<V> {
  const refusal = expected(`one of ${values.join(', ')}`);
  const byText = new Map<unknown, V>(values.map((value) => [String(value), value]));
  const check = (value: unknown): V | Invalid => (values.includes(value as V) ? (value as V) : refusal);
  const allAre = (type: string): boolean => values.every((value) => typeof value === type);
  const kind = allAre('string') ? 'string' : allAre('number') ? 'float' : 'json';
  return plainCodec({ name: 'enum', kind, rule: { enum: values }, values }, check, (input) =>
    values.includes(input as V) ? (input as V) : (byText.get(trimmed(input)) ?? refusal),
  );
}
