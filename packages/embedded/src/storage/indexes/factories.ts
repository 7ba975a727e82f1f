import { ArangoError, badParameter, ErrorNum } from '../../errors';
import { getAttribute, getPath, type ValueObject } from '../../values';
import type { Document } from '../document';
import { option } from '../options';
import { parseFieldPath } from './field-path';
import { SortedIndex } from './sorted-index';
import type { Index, IndexFactory, IndexIdentity } from './types';

/** The server takes any value but `true` and `false` as an absent flag. */
function flag(definition: ValueObject, name: string, fallback: boolean): boolean {
  const value = getAttribute(definition, name);
  return typeof value === 'boolean' ? value : fallback;
}

function readFields(definition: ValueObject, name: string, most = Infinity, expansions = false): string[] {
  const fields = option(definition, name, 'array of strings') ?? [];
  if (fields.length === 0 || fields.length > most) throw badParameter(`invalid number of index attributes in ${name}`);
  if (fields.includes('')) throw badParameter('index attribute names must be non-empty strings');
  if (new Set(fields).size < fields.length) throw badParameter(`duplicate attribute name in index ${name} list`);
  if (fields.includes('_id') && name !== 'storedValues') throw badParameter('_id attribute cannot be indexed');
  const arrays = fields.map(parseFieldPath).flatMap(({ path, expansion }) => (expansion ? [path.join('.')] : []));
  if (arrays.length > 0 && !expansions) throw badParameter('cannot use [*] expansion for this type of index');
  if (new Set(arrays).size > 1) throw badParameter('cannot use multiple [*] expansions for different arrays');
  return fields;
}

function readStoredValues(definition: ValueObject, fields: readonly string[]): ValueObject {
  if (!option(definition, 'storedValues', 'array')?.length) return {};
  const storedValues = readFields(definition, 'storedValues', 32);
  if (storedValues.some((field) => fields.includes(field))) {
    throw badParameter('duplicate attribute name (overlap between index fields and index storedValues)');
  }
  return { storedValues };
}

function persistentIndex(definition: ValueObject, identity: IndexIdentity): Index {
  const fields = readFields(definition, 'fields', Infinity, true);
  const unique = flag(definition, 'unique', false);
  return new SortedIndex({
    ...identity,
    type: definition.type as string,
    fields,
    unique,
    sparse: flag(definition, 'sparse', false),
    properties: {
      cacheEnabled: flag(definition, 'cacheEnabled', false),
      deduplicate: flag(definition, 'deduplicate', true),
      estimates: unique || flag(definition, 'estimates', true),
      ...readStoredValues(definition, fields),
    },
  });
}

function ttlIndex(definition: ValueObject, identity: IndexIdentity): Index {
  const expireAfter = option(definition, 'expireAfter', 'number');
  if (expireAfter === undefined || expireAfter < 0) throw badParameter('expireAfter must be a number of at least 0');
  if (flag(definition, 'unique', false)) throw badParameter('a TTL index cannot be unique');
  const fields = readFields(definition, 'fields', 1);
  const properties = { estimates: false, expireAfter };
  return new SortedIndex({ ...identity, type: 'ttl', fields, unique: false, sparse: true, properties });
}

class MultiDimensionalIndex extends SortedIndex {
  check(document: Document): void {
    const values = this.paths.slice(-this.fields.length).map(({ path }) => getPath(document, path));
    if (values.every((value) => typeof value === 'number' || (this.sparse && value === null))) return;
    throw new ArangoError(
      ErrorNum.QUERY_INVALID_ARITHMETIC_VALUE,
      `invalid arithmetic value: index ${this.name} needs a number in each of '${this.fields.join(', ')}'`,
    );
  }
}

function multiDimensionalIndex(definition: ValueObject, identity: IndexIdentity): Index {
  if (definition.fieldValueTypes !== 'double') throw badParameter('fieldValueTypes must be set to "double"');
  const type = definition.type as string;
  const prefixed = type === 'mdi-prefixed';
  if (!prefixed && definition.prefixFields) throw badParameter('prefixFields need the index type mdi-prefixed');
  const fields = readFields(definition, 'fields');
  const prefixFields = prefixed ? readFields(definition, 'prefixFields') : [];
  const properties = {
    fieldValueTypes: 'double',
    estimates: prefixed && flag(definition, 'estimates', true),
    ...(prefixed && { prefixFields }),
    ...readStoredValues(definition, prefixFields),
  };
  const flags = { unique: flag(definition, 'unique', false), sparse: flag(definition, 'sparse', false) };
  return new MultiDimensionalIndex({ ...identity, ...flags, type, fields, properties }, [...prefixFields, ...fields]);
}

function fulltextIndex(definition: ValueObject, identity: IndexIdentity): Index {
  const properties = { minLength: Math.max(1, option(definition, 'minLength', 'number') ?? 2) };
  const fields = readFields(definition, 'fields', 1);
  return { ...identity, type: 'fulltext', fields, unique: false, sparse: true, properties };
}

/** The index types that storage brings itself. */
export const INDEX_TYPES: Readonly<Record<string, IndexFactory>> = {
  persistent: persistentIndex,
  hash: persistentIndex,
  skiplist: persistentIndex,
  ttl: ttlIndex,
  mdi: multiDimensionalIndex,
  'mdi-prefixed': multiDimensionalIndex,
  zkd: multiDimensionalIndex,
  fulltext: fulltextIndex,
};
