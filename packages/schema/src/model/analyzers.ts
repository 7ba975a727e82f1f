import { definitionError } from '../errors';
import { checkChoice, checkOptions } from './checks';

/** What an analyzer records beside its tokens. Ranking needs `frequency`; phrases and n-grams also `position`. */
export type AnalyzerFeature = 'frequency' | 'norm' | 'position' | 'offset';

type Case = 'lower' | 'upper' | 'none';
type GeoCover = { maxCells?: number; minLevel?: number; maxLevel?: number };
type GeoShape = { type?: 'shape' | 'centroid' | 'point'; options?: GeoCover };

/** The properties of each type of analyzer, under ArangoDB's names. */
export interface AnalyzerProperties {
  identity: Record<string, never>;
  delimiter: { delimiter: string };
  multi_delimiter: { delimiters: string[] };
  stem: { locale: string };
  norm: { locale: string; accent?: boolean; case?: Case };
  ngram: {
    min: number;
    max: number;
    preserveOriginal: boolean;
    startMarker?: string;
    endMarker?: string;
    streamType?: 'binary' | 'utf8';
  };
  text: {
    locale: string;
    accent?: boolean;
    case?: Case;
    stemming?: boolean;
    edgeNgram?: { min?: number; max?: number; preserveOriginal?: boolean };
    stopwords?: string[];
  };
  collation: { locale: string };
  aql: {
    queryString: string;
    collapsePositions?: boolean;
    keepNull?: boolean;
    batchSize?: number;
    memoryLimit?: number;
    returnType?: 'string' | 'number' | 'bool';
  };
  pipeline: { pipeline: AnalyzerStep[] };
  stopwords: { stopwords: string[]; hex?: boolean };
  segmentation: { break?: 'all' | 'alpha' | 'graphic'; case?: Case };
  wildcard: { ngramSize: number; analyzer?: AnalyzerStep };
  minhash: { analyzer: AnalyzerStep; numHashes: number };
  classification: { model_location: string; top_k?: number; threshold?: number };
  nearest_neighbors: { model_location: string; top_k?: number };
  geojson: GeoShape;
  geo_s2: GeoShape & { format?: 'latLngDouble' | 'latLngInt' | 's2Point' };
  geopoint: { latitude?: string[]; longitude?: string[]; options?: GeoCover };
}

/** A type of analyzer with its properties. */
export type AnalyzerStep = {
  [T in keyof AnalyzerProperties]: Record<string, never> extends AnalyzerProperties[T]
    ? { type: T; properties?: AnalyzerProperties[T] }
    : { type: T; properties: AnalyzerProperties[T] };
}[keyof AnalyzerProperties];

/** An analyzer, in the form that the server takes. */
export interface Analyzer {
  readonly name: string;
  readonly type: keyof AnalyzerProperties;
  readonly properties: Readonly<Record<string, unknown>>;
  readonly features: readonly AnalyzerFeature[];
}

/** What is known of an analyzer that a definition names. One that is only on the server has just a name. */
export interface AnalyzerUse {
  readonly name: string;
  readonly type?: keyof AnalyzerProperties;
  readonly features?: readonly AnalyzerFeature[];
  /** Set if it is ours to create. */
  readonly definition?: Analyzer;
}

const REQUIRED: Record<keyof AnalyzerProperties, string[]> = {
  identity: [],
  delimiter: ['delimiter'],
  multi_delimiter: ['delimiters'],
  stem: ['locale'],
  norm: ['locale'],
  ngram: ['min', 'max', 'preserveOriginal'],
  text: ['locale'],
  collation: ['locale'],
  aql: ['queryString'],
  pipeline: ['pipeline'],
  stopwords: ['stopwords'],
  segmentation: [],
  wildcard: ['ngramSize'],
  minhash: ['analyzer', 'numHashes'],
  classification: ['model_location'],
  nearest_neighbors: ['model_location'],
  geojson: [],
  geo_s2: [],
  geopoint: [],
};
const TEXT_FEATURES: AnalyzerFeature[] = ['frequency', 'norm', 'position'];
const BUILT_IN_TEXT = /^text_(de|en|es|fi|fr|it|nl|no|pt|ru|sv|zh)$/;
const definedByName = new Map<string, Analyzer>();

function resolveStep(where: string, step: AnalyzerStep): Pick<Analyzer, 'type' | 'properties'> {
  const type = checkChoice(where, 'type', step?.type ?? null, Object.keys(REQUIRED) as [keyof AnalyzerProperties]);
  const properties: Record<string, unknown> = { ...step.properties };
  const missing = REQUIRED[type].find((name) => properties[name] === undefined);
  if (missing) throw definitionError(where, `a ${type} analyzer needs the property ${missing}.`);
  // Without a list, the server looks for stop words in files.
  if (type === 'text') properties.stopwords ??= [];
  if (Array.isArray(properties.pipeline)) properties.pipeline = properties.pipeline.map((it) => resolveStep(where, it));
  if (properties.analyzer) properties.analyzer = resolveStep(where, properties.analyzer as AnalyzerStep);
  return { type, properties };
}

/**
 * Defines an analyzer for views and inverted indexes. By default it has the features that ranking and phrases need.
 *
 * @example
 * const folded = defineAnalyzer('folded', { type: 'norm', properties: { locale: 'en', case: 'lower', accent: false } });
 */
export function defineAnalyzer(name: string, definition: AnalyzerStep & { features?: AnalyzerFeature[] }): Analyzer {
  const where = `The analyzer ${JSON.stringify(name)}`;
  if (!/^[A-Za-z][\w-]{0,253}$/.test(name) || name === 'identity' || BUILT_IN_TEXT.test(name)) {
    throw definitionError(
      where,
      'its name must be a letter, then letters, digits, "_" or "-", and not a built-in one.',
    );
  }
  checkOptions(where, definition, ['type', 'properties', 'features']);
  const step = resolveStep(where, definition);
  const usual = step.type.startsWith('geo') ? [] : step.type === 'wildcard' ? ['frequency', 'position'] : TEXT_FEATURES;
  const features = (definition.features ?? usual).map((feature) =>
    checkChoice(where, 'a feature', feature, ['frequency', 'norm', 'position', 'offset']),
  );
  for (const [feature, needed] of [
    ['position', 'frequency'],
    ['offset', 'position'],
  ] as const) {
    if (!features.includes(feature) || features.includes(needed)) continue;
    throw definitionError(where, `the feature ${feature} needs the feature ${needed}.`);
  }
  const analyzer = Object.freeze({ name, ...step, features });
  definedByName.set(name, analyzer);
  return analyzer;
}

export function resolveAnalyzer(given: string | Analyzer, where: string): AnalyzerUse {
  if (given === 'identity') return { name: given, type: 'identity', features: ['frequency', 'norm'] };
  if (typeof given === 'string' && BUILT_IN_TEXT.test(given))
    return { name: given, type: 'text', features: TEXT_FEATURES };
  const definition = typeof given === 'string' ? definedByName.get(given) : given;
  if (definition?.name)
    return { name: definition.name, type: definition.type, features: definition.features, definition };
  if (typeof given === 'string' && given !== '') return { name: given };
  throw definitionError(where, 'an analyzer is a name such as "text_en", or the result of defineAnalyzer.');
}
