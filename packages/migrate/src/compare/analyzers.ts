import type { AnalyzerDefinition } from 'arango-ecto/driver';
import { asList, asRecord, asSet, differing, differingIfStated, type Properties, withDefaults } from './properties';

const DEFAULTS: Partial<Record<string, Properties>> = {
  norm: { case: 'none', accent: true },
  text: { case: 'lower', accent: false, stemming: true },
  ngram: { startMarker: '', endMarker: '', streamType: 'binary' },
  aql: { collapsePositions: false, keepNull: true, returnType: 'string' },
  segmentation: { case: 'lower', break: 'alpha' },
  geojson: { type: 'shape' },
  geo_s2: { type: 'shape', format: 'latLngDouble' },
  geopoint: { latitude: [], longitude: [] },
};

/** Servers drop a locale's encoding; all but collation its variant; and a stemmer all but the language. */
function localeOf(type: string, locale: unknown): string {
  const name = String(locale)
    .toLowerCase()
    .replaceAll('-', '_')
    .replace(/\.[^@]*/, '');
  if (type === 'collation') return name;
  return name.split(type === 'stem' ? /[_@]/ : '@')[0]!;
}

/** The stop words as text: a `stopwords` analyzer may give them back in hexadecimal. */
function stopwordsOf({ stopwords, hex }: Properties): string[] {
  return asSet(asList<string>(stopwords).map((word) => (hex ? Buffer.from(word, 'hex').toString() : word)));
}

function stepsDiffer(wanted: readonly unknown[], stored: readonly unknown[]): boolean {
  return (
    wanted.length !== stored.length ||
    wanted.some((step, at) => compareStep(asRecord(step), asRecord(stored[at])).length > 0)
  );
}

function compareStep(wanted: Properties, stored: Properties): string[] {
  if (wanted.type !== stored.type) return ['type'];
  const type = String(wanted.type);
  const [ours, theirs] = [asRecord(wanted.properties), asRecord(stored.properties)];
  const canonical = (properties: Properties): Properties => ({
    ...withDefaults(properties, DEFAULTS[type] ?? {}),
    locale: localeOf(type, properties.locale),
    stopwords: stopwordsOf(properties),
    edgeNgram: Object.keys(asRecord(properties.edgeNgram)).length > 0,
  });
  const { locale, stopwords, hex, pipeline, analyzer, ...plain } = ours;
  const differences = [...differing(canonical(ours), canonical(theirs)), ...differingIfStated(plain, theirs)];
  if (stepsDiffer(asList(pipeline), asList(theirs.pipeline))) differences.push('pipeline');
  if (analyzer && stepsDiffer([analyzer], [theirs.analyzer])) differences.push('analyzer');
  return [...new Set(differences)];
}

/** The properties that differ. An analyzer cannot be changed in place. */
export function compareAnalyzer(wanted: AnalyzerDefinition, stored: AnalyzerDefinition): string[] {
  const features = differing({ features: asSet(wanted.features) }, { features: asSet(stored.features) });
  return [...compareStep({ ...wanted }, { ...stored }), ...features];
}
