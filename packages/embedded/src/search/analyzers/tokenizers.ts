import { ArangoError, badParameter, ErrorNum, notImplemented } from '../../errors';
import type { DefinitionReader } from '../definition-reader';
import type { Tokenizer, TokenizerFactory } from './analyzer';
import { aqlTokenizer } from './aql';
import { delimiterTokenizer, multiDelimiterTokenizer } from './delimiters';
import { geoJsonTokenizer, geoPointTokenizer, geoS2Tokenizer } from './geo';
import { minHashTokenizer } from './minhash';
import { ngramTokenizer, wildcardTokenizer } from './ngrams';
import { pipelineTokenizer } from './pipeline';
import { segmentationTokenizer, textTokenizer } from './text';
import { collationTokenizer, identityTokenizer, normTokenizer, stemTokenizer, stopwordsTokenizer } from './whole-value';

const FACTORIES = new Map<string, TokenizerFactory>([
  ['aql', aqlTokenizer],
  ['collation', collationTokenizer],
  ['delimiter', delimiterTokenizer],
  ['geo_s2', geoS2Tokenizer],
  ['geojson', geoJsonTokenizer],
  ['geopoint', geoPointTokenizer],
  ['identity', identityTokenizer],
  ['minhash', minHashTokenizer],
  ['multi_delimiter', multiDelimiterTokenizer],
  ['ngram', ngramTokenizer],
  ['norm', normTokenizer],
  ['pipeline', pipelineTokenizer],
  ['segmentation', segmentationTokenizer],
  ['stem', stemTokenizer],
  ['stopwords', stopwordsTokenizer],
  ['text', textTokenizer],
  ['wildcard', wildcardTokenizer],
]);

const TRAINED_TYPES = ['classification', 'nearest_neighbors'];

/** The tokenizer of a `{ type, properties }`. */
export function buildTokenizer(definition: DefinitionReader): Tokenizer {
  const type = definition.string('type');
  if (TRAINED_TYPES.includes(type)) throw notImplemented(`the analyzer type '${type}', which needs a trained model`);
  const factory = FACTORIES.get(type);
  // A server answers so for a name that it does not know.
  if (!factory) throw new ArangoError(ErrorNum.NOT_IMPLEMENTED, `Not implemented analyzer type '${type}'.`);
  return factory(definition.child(definition.get('properties') ?? {}, 'properties'), buildInner);
}

function buildInner(definition: DefinitionReader): Tokenizer {
  const tokenizer = buildTokenizer(definition);
  if (tokenizer.readShape) throw badParameter('a geo analyzer cannot be used inside another analyzer');
  return tokenizer;
}
