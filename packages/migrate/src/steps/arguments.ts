// A migration's arguments are checked while its steps are collected, so that a mistake stops it before any has run.
import { defaultIndexName } from 'arango-ecto/schema';
import { checkCount, checkKeys, isRecord, MigrationError } from '../errors';
import { MIGRATION_LOG } from '../log/format';
import type { Backfill, BatchOptions, FieldPath, MigrationIndex, NamedIndex } from './definitions';

const SYSTEM_ATTRIBUTES = ['_key', '_id', '_rev', '_from', '_to'];
export const SETTINGS = [
  'waitForSync',
  'cacheEnabled',
  'schema',
  'computedValues',
  'replicationFactor',
  'writeConcern',
];
export const PROPERTIES = [
  ...SETTINGS,
  ...['type', 'isSystem', 'keyOptions', 'numberOfShards', 'shardKeys', 'shardingStrategy', 'distributeShardsLike'],
  ...['isSmart', 'isDisjoint', 'smartGraphAttribute', 'smartJoinAttribute'],
];

export function refuse(problem: string): never {
  throw new MigrationError('invalid_argument', problem);
}

export function text(value: string, what = 'A name'): string {
  return typeof value === 'string' && value !== '' ? value : refuse(`${what} must be a string that is not empty.`);
}

export function collectionName(name: string): string {
  if (name === MIGRATION_LOG) refuse(`A migration cannot change ${MIGRATION_LOG}, which is the log of migrations.`);
  return text(name, 'The name of a collection');
}

/** A copy as the server will get it, which later changes to the original do not reach. */
export function definition<Given extends object>(given: Given, known?: readonly string[]): Given {
  if (!isRecord(given)) refuse('A definition must be an object.');
  if (known) checkKeys('The definition', given, known);
  return JSON.parse(JSON.stringify(given)) as Given;
}

/** The `from` of a step that alters something. */
export function previous<Given extends object>(
  options: { from?: Given },
  known?: readonly string[],
): Given | undefined {
  checkKeys('The options', options, ['from']);
  return options.from && definition(options.from, known);
}

export function namedIndex(given: MigrationIndex): NamedIndex {
  if (!Array.isArray(given?.fields)) refuse("An index needs a list of fields, as in { fields: ['email'] }.");
  const { type = 'persistent', fields, unique, name } = given;
  const paths = fields.map((field) => text(typeof field === 'string' ? field : field?.name, 'A field of an index'));
  const usual = defaultIndexName(paths, type === 'mdi-prefixed' ? 'mdi' : type, unique === true);
  return { ...definition(given), type, name: text(name ?? usual) };
}

export function fieldPath(field: FieldPath): string[] {
  const path = [field].flat().map((name) => text(name, 'The name of a field'));
  if (path.length === 0) refuse('The path of a field must not be empty.');
  if (SYSTEM_ATTRIBUTES.includes(path[0]!)) refuse(`${path[0]} belongs to the server, and cannot be changed.`);
  return path;
}

export function batchOptions<Options extends BatchOptions>(options: Options, more: readonly string[] = []): Options {
  checkKeys('The options', options, ['batchSize', ...more]);
  checkCount('batchSize', options.batchSize);
  return options;
}

export function fillOf(fill: Backfill): Backfill {
  const sources = isRecord(fill) ? ['value', 'aql', 'compute'].filter((source) => source in fill) : [];
  if (sources.length !== 1) refuse("A back-fill takes one of value, aql and compute, as in { value: 'member' }.");
  if ('value' in fill && fill.value == null)
    refuse('A back-fill needs a value; a missing field already reads as null.');
  if ('aql' in fill) text(fill.aql, 'The option aql');
  if ('compute' in fill && typeof fill.compute !== 'function') refuse('The option compute must be a function.');
  return batchOptions(fill, 'aql' in fill ? ['aql', 'bindVars'] : sources);
}
