import { isObject, type Value, type ValueObject } from '../../values';
import type { DefinitionReader } from '../definition-reader';

/**
 * The settings that `arangosearch` views and inverted indexes share. Only the commit interval changes what a
 * query finds. The others tune a server's files and memory, and are checked and reported as there.
 */

export const COMPRESSIONS = ['lz4', 'none'] as const;
const MAX_TOP_K_EXPRESSIONS = 64;

export interface Maintenance extends ValueObject {
  cleanupIntervalStep: number;
  commitIntervalMsec: number;
  consolidationIntervalMsec: number;
  consolidationPolicy: ValueObject;
}

/** The settings that a view can change later. Those not given are taken from `current`, or else are the defaults. */
export function readMaintenance(definition: DefinitionReader, current?: Maintenance): Maintenance {
  const policy = definition.object('consolidationPolicy', current?.consolidationPolicy ?? {});
  return {
    cleanupIntervalStep: definition.integer('cleanupIntervalStep', current?.cleanupIntervalStep ?? 2),
    commitIntervalMsec: definition.integer('commitIntervalMsec', current?.commitIntervalMsec ?? 1000),
    consolidationIntervalMsec: definition.integer(
      'consolidationIntervalMsec',
      current?.consolidationIntervalMsec ?? 5000,
    ),
    consolidationPolicy: readConsolidationPolicy(policy),
  };
}

function readConsolidationPolicy(policy: DefinitionReader): ValueObject {
  const type = policy.choice('type', ['tier', 'bytes_accum'], 'tier');
  if (type === 'bytes_accum') return { type, threshold: policy.fraction('threshold', 0) };
  return {
    type,
    segmentsBytesMax: policy.integer('segmentsBytesMax', 8 * 1024 ** 3),
    maxSkewThreshold: policy.fraction('maxSkewThreshold', 0.4),
    minDeletionRatio: policy.fraction('minDeletionRatio', 0.5),
  };
}

/** The settings that are fixed at creation, but for the primary sort, which the two spell differently. */
export function readLayout(definition: DefinitionReader): ValueObject {
  const optimizeTopK = definition.strings('optimizeTopK', []);
  const isScoreSort = (text: string): boolean => /^\s*(BM25|TFIDF)\s*\(\s*@doc\b[^()]*\)\s*DESC\s*$/i.test(text);
  if (optimizeTopK.length > MAX_TOP_K_EXPRESSIONS || !optimizeTopK.every(isScoreSort)) {
    throw definition.refuse('optimizeTopK', `at most ${MAX_TOP_K_EXPRESSIONS} sorts such as "BM25(@doc) DESC"`);
  }
  return {
    optimizeTopK,
    storedValues: definition.array('storedValues', []).flatMap((column) => readColumn(definition, column)),
    ...definition.switchesOn('primaryKeyCache'),
    writebufferActive: definition.integer('writebufferActive', 0),
    writebufferIdle: definition.integer('writebufferIdle', 64),
    writebufferSizeMax: definition.integer('writebufferSizeMax', 32 * 1024 ** 2),
  };
}

function readColumn(definition: DefinitionReader, written: Value): ValueObject[] {
  const column = definition.child(isObject(written) ? written : { fields: [written].flat() }, 'storedValues');
  const fields = column.strings('fields');
  const compression = column.choice('compression', COMPRESSIONS, 'lz4');
  return fields.length === 0 ? [] : [{ fields, compression, ...column.switchesOn('cache') }];
}

/** Takes `direction` or `asc`, and reports `asc`. */
export function readSortFields(definition: DefinitionReader, name: string): ValueObject[] {
  return definition.array(name, []).map((written) => {
    const key = definition.child(written, name);
    const field = key.string('field');
    if (!key.has('direction')) return { field, asc: key.boolean('asc') };
    const direction = key.string('direction').toLowerCase();
    if (direction !== 'asc' && direction !== 'desc') throw key.refuse('direction', '"asc" or "desc"');
    return { field, asc: direction === 'asc' };
  });
}
