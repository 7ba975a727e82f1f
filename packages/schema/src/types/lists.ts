import { types } from 'node:util';
import { definitionError } from '../errors';
import { type Codec, expected, type FieldType, type Invalid, plainCodec } from './field-type';
import { mapItems } from './json';
import { floatType } from './numbers';

const NOT_ARRAY = expected('a list');
const EMPTY_ITEM = expected('a list without empty entries');

/** A list of one type. It holds null only if `nullable`, since the property's type would not show it. */
export function arrayOf<V>(item: Codec<V>, nullable = false): Codec<V[]> {
  const each = <R>(convert: (value: unknown) => R | Invalid, allowNull: boolean) => {
    const convertItem = (value: unknown): R | Invalid =>
      value != null ? convert(value) : allowNull ? (null as R) : EMPTY_ITEM;
    return (list: unknown): R[] | Invalid => (Array.isArray(list) ? mapItems(list, convertItem) : NOT_ARRAY);
  };
  return {
    name: `${item.name}[]`,
    kind: 'array',
    item,
    base: item.base && arrayOf(item.base, nullable),
    get rule() {
      return { type: 'array', items: nullable ? orNull(item.rule) : item.rule };
    },
    cast: each(item.cast, nullable),
    // Other writers may have left nulls, and one should not make the whole document unreadable.
    load: each(item.load, true),
    dump: each(item.dump, true),
  };
}

/** Widens a JSON Schema to take null. */
export function orNull(rule: Readonly<Record<string, unknown>>): Record<string, unknown> {
  if (Array.isArray(rule.enum)) return { ...rule, enum: [...rule.enum, null] };
  return typeof rule.type === 'string' ? { ...rule, type: [rule.type, 'null'] } : rule;
}

/**
 * A field type for an embedding: a list of exactly `dimension` finite numbers.
 *
 * @example
 * class Article extends Doc {
 *   @Field(vector(384)) embedding!: number[] | null;
 * }
 */
export function vector(dimension: number): FieldType<number[]> {
  if (!Number.isSafeInteger(dimension) || dimension < 1) {
    throw definitionError('vector', `the dimension must be a positive whole number, not ${String(dimension)}.`);
  }
  const refusal = expected(`a list of ${dimension} numbers`);
  const each =
    (convert: (item: unknown) => number | Invalid) =>
    (value: unknown): number[] | Invalid => {
      const items: unknown = types.isTypedArray(value) ? Array.from(value as Float32Array) : value;
      return Array.isArray(items) && items.length === dimension ? mapItems(items, convert) : refusal;
    };
  const rule = { type: 'array', items: { type: 'number' }, minItems: dimension, maxItems: dimension };
  return plainCodec({ name: 'vector', kind: 'vector', dimension, rule }, each(floatType.load), each(floatType.cast));
}
