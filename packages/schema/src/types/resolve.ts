import { didYouMean } from 'arango-ecto/errors';
import { definitionError } from '../errors';
import type { Codec, FieldType } from './field-type';
import { geojsonType, type Geometry, type GeoPoint, pointType } from './geo';
import { jsonType, mapType } from './json';
import { arrayOf } from './lists';
import { bigintType, decimalType, floatType, integerType } from './numbers';
import { booleanType, stringType, uuidType } from './scalars';
import { datetimeType, dateType } from './temporal';
import { isZodSchema, zodCodec, type ZodSchema } from './zod';

/** The built-in field types, and the TypeScript type of each. */
export interface Scalars {
  string: string;
  integer: number;
  float: number;
  boolean: boolean;
  datetime: Date;
  date: string;
  bigint: bigint;
  decimal: string;
  uuid: string;
  map: object;
  json: unknown;
  point: GeoPoint;
  geojson: Geometry;
}

/** Whatever can say a field's type. A list of one says "an array of". */
export type TypeSpec = keyof Scalars | FieldType | ZodSchema | readonly [TypeSpec];

/** The TypeScript type of the values of a field type. */
export type ValueOf<S> = S extends keyof Scalars
  ? Scalars[S]
  : S extends readonly [infer Item]
    ? ValueOf<Item>[]
    : S extends ZodSchema<infer V>
      ? V
      : S extends FieldType<infer V>
        ? V
        : never;

export const scalarTypes: { readonly [S in keyof Scalars]: Codec<Scalars[S]> } = {
  string: stringType,
  integer: integerType,
  float: floatType,
  boolean: booleanType,
  datetime: datetimeType,
  date: dateType,
  bigint: bigintType,
  decimal: decimalType,
  uuid: uuidType,
  map: mapType,
  json: jsonType,
  point: pointType,
  geojson: geojsonType,
};

export function resolveType(spec: unknown, where: string): Codec {
  if (typeof spec === 'string') {
    if (Object.hasOwn(scalarTypes, spec)) return scalarTypes[spec as keyof Scalars];
    const advice = spec === 'number' ? "Use 'integer' or 'float'." : didYouMean(spec, Object.keys(scalarTypes));
    throw definitionError(where, `there is no type ${JSON.stringify(spec)}. ${advice}`);
  }
  if (Array.isArray(spec) && spec.length === 1) return arrayOf(resolveType(spec[0], where));
  if (isZodSchema(spec)) return zodCodec(spec, where);
  if (typeof spec === 'object' && spec !== null && 'kind' in spec && 'dump' in spec) return spec as Codec;
  throw definitionError(
    where,
    "its type must be a name such as 'string', a list of one type such as ['string'], a zod 4 schema, or the result " +
      'of enumOf, vector or defineType. For a nested class, use @EmbedsOne or @EmbedsMany.',
  );
}
