// The stored sides imitate what servers report, by the manual and its examples, rather than the embedded engine.
import { compareAnalyzer } from '../src/compare/analyzers';
import { compareCollection } from '../src/compare/collections';
import { compareGraph } from '../src/compare/graphs';
import { compareIndex } from '../src/compare/indexes';
import { compareView } from '../src/compare/views';

const NONE = { mutable: [], immutable: [] };
const WRITE_BUFFER = { writebufferIdle: 64, writebufferActive: 0, writebufferSizeMax: 33554432 };
const tuning = (consolidationIntervalMsec: number, policy: object) => ({
  ...WRITE_BUFFER,
  cleanupIntervalStep: 2,
  commitIntervalMsec: 1000,
  consolidationIntervalMsec,
  consolidationPolicy: { type: 'tier', ...policy },
});
const RELEASES = [
  ['3.11 Community', tuning(1000, { segmentsMin: 1, segmentsMax: 10, segmentsBytesMax: 5368709120, minScore: 0 })],
  [
    '3.12.6',
    { ...tuning(5000, { segmentsMin: 50, segmentsMax: 200, segmentsBytesMax: 8589934592 }), optimizeTopK: [] },
  ],
  ['4.x', { ...tuning(5000, { maxSkewThreshold: Math.fround(0.4), minDeletionRatio: 0.5 }), optimizeTopK: [] }],
] as const;

describe.each(RELEASES)('with the defaults of %s', (_, filled) => {
  const view = {
    primarySort: [{ field: 'at', direction: 'desc' }],
    storedValues: [{ fields: ['title', 'author', 'author.name'] }],
    primarySortCache: true,
    consolidationPolicy: { type: 'tier', maxSkewThreshold: 0.4 },
    links: { posts: { fields: { title: { analyzers: ['text_en', 'own'] }, tags: { analyzers: ['identity'] } } } },
  };
  const link = { analyzers: ['identity'], includeAllFields: false, storeValues: 'none', trackListPositions: false };
  const storedView = {
    ...filled,
    type: 'arangosearch',
    primarySort: [{ field: 'at', asc: false }],
    primarySortCompression: 'lz4',
    storedValues: [{ fields: ['author', 'title'], compression: 'lz4' }],
    links: { posts: { ...link, fields: { tags: {}, title: { analyzers: ['shop::own', 'text_en'] } } } },
  } as never;

  test('a view fits, and its real changes show', () => {
    expect(compareView(view, storedView)).toEqual(NONE);
    expect(compareView({ ...view, primarySort: [], commitIntervalMsec: 5 }, storedView)).toEqual({
      mutable: ['commitIntervalMsec'],
      immutable: ['primarySort'],
    });
    const links = { posts: { ...view.links.posts, includeAllFields: true } };
    expect(compareView({ ...view, links }, storedView).mutable).toEqual(['links']);
  });

  test('an inverted index fits, and its real changes show', () => {
    const common = { name: 'words', type: 'inverted', analyzer: 'text_en' };
    const wanted = { ...common, fields: ['b', { name: 'a', analyzer: 'text_en', features: ['norm', 'frequency'] }] };
    const stored = {
      ...filled,
      ...common,
      ...{ version: 1, sparse: true, unique: false, includeAllFields: false, searchField: false, storedValues: [] },
      features: ['frequency', 'position', 'norm'],
      primarySort: { fields: [], compression: 'lz4' },
      fields: [{ name: 'a', features: ['frequency', 'norm'] }, { name: 'b' }],
    };
    expect(compareIndex(wanted, stored)).toEqual([]);
    expect(compareIndex({ ...wanted, fields: ['b', { name: 'a', analyzer: 'text_de' }] }, stored)).toEqual(['fields']);
    expect(compareIndex({ ...wanted, features: [] }, stored)).toEqual(['features']);
  });
});

const PLAIN = { unique: false, sparse: false, deduplicate: true, estimates: true, cacheEnabled: false };
const PARAMS = { metric: 'l2', dimension: 3, nLists: 2 };

test.each([
  [{ type: 'persistent', inBackground: true, storedValues: [] }, PLAIN, []],
  [{ type: 'persistent' }, { ...PLAIN, type: 'skiplist' }, []],
  [{ type: 'persistent', unique: true, estimates: false }, { ...PLAIN, unique: true }, []],
  [{ type: 'persistent' }, { ...PLAIN, sparse: true, storedValues: ['b'] }, ['sparse', 'storedValues']],
  [{ type: 'ttl', expireAfter: 5 }, { expireAfter: 5, sparse: true, unique: false, estimates: false }, []],
  [{ type: 'geo', geoJson: true }, { geoJson: true, sparse: true, legacyPolygons: true, bestIndexedLevel: 17 }, []],
  [{ type: 'geo' }, { geoJson: true }, ['geoJson']],
  [{ type: 'mdi', fieldValueTypes: 'double' }, { unique: false, sparse: false, estimates: false }, []],
  [
    { type: 'vector', parallelism: 4, params: PARAMS },
    { params: { ...PARAMS, defaultNProbe: 1 }, trainingState: 'ready' },
    [],
  ],
  [{ type: 'vector', params: PARAMS }, { params: { ...PARAMS, nLists: 9 } }, ['params']],
])('the index %j against %j differs in %j', (wanted, stored, differences) => {
  const common = { name: 'i', fields: ['a'], type: wanted.type };
  expect(compareIndex({ ...common, ...wanted }, { ...common, ...stored })).toEqual(differences);
});

describe('a collection', () => {
  const wanted = {
    numberOfShards: 3,
    shardKeys: ['land'],
    replicationFactor: 2,
    writeConcern: 2,
    schema: { rule: { type: 'object' }, message: 'no' },
    computedValues: [{ name: 'a', expression: 'RETURN 1', overwrite: true }],
  };
  const single = {
    ...{ type: 'document', waitForSync: true, cacheEnabled: false, writeConcern: 1 },
    keyOptions: { type: 'traditional', allowUserKeys: true, lastValue: 0 },
    schema: { message: 'no', level: 'strict', type: 'json', rule: { type: 'object' } },
    computedValues: [
      { ...wanted.computedValues[0], computeOn: ['update', 'insert', 'replace'], keepNull: true, failOnWarning: false },
    ],
  };
  const cluster = {
    ...single,
    numberOfShards: 3,
    shardKeys: ['land'],
    replicationFactor: 2,
    writeConcern: 2,
    shardingStrategy: 'hash',
  };

  test.each([
    ['on a single server', single, NONE],
    ['in a cluster', cluster, NONE],
    [
      'in a OneShard database',
      { ...cluster, numberOfShards: 1, replicationFactor: 3, distributeShardsLike: '_graphs' },
      NONE,
    ],
    [
      'sharded otherwise',
      { ...cluster, numberOfShards: 1, replicationFactor: 3 },
      { mutable: ['replicationFactor'], immutable: ['numberOfShards'] },
    ],
    [
      'that is a satellite',
      { ...cluster, replicationFactor: 'satellite' },
      { mutable: [], immutable: ['replicationFactor'] },
    ],
    [
      'without rules',
      { ...single, schema: {}, computedValues: null },
      { mutable: ['schema', 'computedValues'], immutable: [] },
    ],
  ])('%s', (_, stored, mismatch) => {
    expect(compareCollection(wanted, stored as never)).toEqual(mismatch);
  });
});

const TEXT = { case: 'lower', accent: false, stemming: true };
const NORM = { type: 'norm', properties: { locale: 'en', case: 'none', accent: true } };

test.each([
  ['text', { locale: 'en-US.utf-8', stopwords: ['b', 'a'] }, { ...TEXT, locale: 'en_US', stopwords: ['a', 'b'] }, []],
  [
    'text',
    { locale: 'en' },
    { ...TEXT, locale: 'en', stemming: false, edgeNgram: { min: 1 } },
    ['stemming', 'edgeNgram'],
  ],
  ['stem', { locale: 'de_DE.utf-8' }, { locale: 'de' }, []],
  ['collation', { locale: 'de@collation=phonebook' }, { locale: 'de' }, ['locale']],
  ['ngram', { min: 2, max: 3 }, { min: 2, max: 4, streamType: 'binary', startMarker: '', endMarker: '' }, ['max']],
  [
    'aql',
    { queryString: 'RETURN 1' },
    { queryString: 'RETURN 1', keepNull: true, batchSize: 10, returnType: 'string' },
    [],
  ],
  ['stopwords', { stopwords: ['a'] }, { stopwords: ['61'], hex: true }, []],
  ['geojson', {}, { type: 'shape', legacy: false, options: { maxCells: 20, minLevel: 4, maxLevel: 23 } }, []],
  ['pipeline', { pipeline: [{ type: 'norm', properties: { locale: 'en.utf-8' } }] }, { pipeline: [NORM] }, []],
  ['pipeline', { pipeline: [{ type: 'norm', properties: { locale: 'de' } }] }, { pipeline: [NORM] }, ['pipeline']],
])('the %s analyzer %j against %j differs in %j', (type, wanted, stored, differences) => {
  expect(
    compareAnalyzer(
      { type, properties: wanted, features: ['norm', 'frequency'] },
      { type, properties: stored, features: ['frequency', 'norm'] },
    ),
  ).toEqual(differences);
});

test('the order of a graph does not count', () => {
  const [a, b] = ['a', 'b'].map((collection) => ({ collection, from: ['x', 'y'], to: ['x'] }));
  const stored = { edgeDefinitions: [b, { ...a, from: ['y', 'x'] }], orphanCollections: [] };
  expect(compareGraph({ edgeDefinitions: [a, b], orphanCollections: ['x'] }, stored)).toEqual([]);
  expect(compareGraph({ edgeDefinitions: [a] }, stored)).toEqual(['edgeDefinitions']);
});
