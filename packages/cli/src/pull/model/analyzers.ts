import type { AnalyzerInfo } from 'arango-ecto/driver';
import type { AnalyzerStep } from 'arango-ecto/schema';
import { camelCase, type Namespace } from '../../names';
import type { Survey } from '../survey/survey';
import type { AnalyzerModel, Options } from './model';

/** The properties that `defineAnalyzer` takes. */
const PROPERTIES: Record<AnalyzerStep['type'], string[]> = {
  identity: [],
  delimiter: ['delimiter'],
  multi_delimiter: ['delimiters'],
  stem: ['locale'],
  norm: ['locale', 'accent', 'case'],
  ngram: ['min', 'max', 'preserveOriginal', 'startMarker', 'endMarker', 'streamType'],
  text: ['locale', 'accent', 'case', 'stemming', 'edgeNgram', 'stopwords'],
  collation: ['locale'],
  aql: ['queryString', 'collapsePositions', 'keepNull', 'batchSize', 'memoryLimit', 'returnType'],
  pipeline: ['pipeline'],
  stopwords: ['stopwords', 'hex'],
  segmentation: ['break', 'case'],
  wildcard: ['ngramSize', 'analyzer'],
  minhash: ['analyzer', 'numHashes'],
  classification: ['model_location', 'top_k', 'threshold'],
  nearest_neighbors: ['model_location', 'top_k'],
  geojson: ['type', 'options'],
  geo_s2: ['type', 'options', 'format'],
  geopoint: ['latitude', 'longitude', 'options'],
};

/** Undefined if `defineAnalyzer` would make another analyzer of it. */
function stepOf({ type, properties: given }: Pick<AnalyzerInfo, 'type' | 'properties'>): Options | undefined {
  if (!Object.hasOwn(PROPERTIES, type)) return undefined;
  const properties: Options = {};
  for (const [name, value] of Object.entries(given ?? {})) {
    if (name === 'legacy' && value === false) continue;
    const converted = name === 'pipeline' ? value.map(stepOf) : name === 'analyzer' ? stepOf(value) : value;
    if (!PROPERTIES[type as AnalyzerStep['type']].includes(name) || [converted].flat().includes(undefined)) {
      return undefined;
    }
    properties[name] = converted;
  }
  // Without a list the server reads stop words from files, while `defineAnalyzer` would give it an empty one.
  return type === 'text' && !properties.stopwords ? undefined : { type, properties };
}

/** Finds the definitions of the analyzers that indexes and views name. */
export class AnalyzerFinder {
  readonly models: AnalyzerModel[] = [];
  readonly #survey: Survey;
  readonly #names: Namespace;
  readonly #notes: string[];
  readonly #met = new Set<string>();

  constructor(survey: Survey, names: Namespace, notes: string[]) {
    this.#survey = survey;
    this.#names = names;
    this.#notes = notes;
  }

  /** The name under which a decorator refers to the analyzer. */
  use(given: string): string {
    const prefix = `${this.#survey.database}::`;
    const analyzer = given.startsWith(prefix) ? given.slice(prefix.length) : given;
    const found = this.#survey.analyzers.find(({ name }) => name === analyzer);
    if (found && !this.#met.has(analyzer)) this.#define(found);
    return analyzer;
  }

  #define(found: AnalyzerInfo): void {
    this.#met.add(found.name);
    const step = stepOf(found);
    if (!step) {
      this.#notes.push(`The analyzer ${found.name} is used by name only: defineAnalyzer cannot express it.`);
      return;
    }
    const name = this.#names.claim(camelCase(`${found.name} analyzer`, 'the'));
    this.models.push({ name, analyzer: found.name, definition: { ...step, features: found.features } });
  }
}
