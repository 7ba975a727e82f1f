import { ArangoError, badParameter, ErrorNum } from '../../errors';
import type { Shape } from '../../geo/shape';
import type { Value, ValueObject } from '../../values';
import type { DefinitionReader } from '../definition-reader';

export interface Token {
  readonly term: string;
  /** How far the position moves: 0 for a token that stands at the same place as the one before. */
  readonly increment: number;
  /** Where it came from, as indexes into the input string. */
  readonly start: number;
  readonly end: number;
}

/** What a type of analyzer makes of its properties. */
export interface Tokenizer {
  /** The properties with their defaults, as the server reports them. */
  readonly properties: ValueObject;
  tokenize(text: string): Token[];
  /** Set if the terms stand for numbers or booleans, and are indexed as such. */
  readonly decode?: (term: string) => number | boolean;
  /** Set if the terms are not ordered by their bytes. */
  readonly compare?: (left: string, right: string) => number;
  /** Set by `wildcard`: the uncut terms, which `LIKE` is tested on. */
  readonly uncut?: Tokenizer;
  /** Set by geo analyzers, which index a shape instead of tokens. */
  readonly readShape?: (value: Value) => Shape | undefined;
}

/** Builds the tokenizer of a `{ type, properties }` that stands inside another analyzer's properties. */
export type BuildInner = (definition: DefinitionReader) => Tokenizer;

export type TokenizerFactory = (properties: DefinitionReader, buildInner: BuildInner) => Tokenizer;

const FEATURES = ['frequency', 'position', 'offset', 'norm'] as const;
export type Feature = (typeof FEATURES)[number];

export interface Analyzer {
  /** With `database::` in front, unless it is built in. */
  readonly name: string;
  readonly type: string;
  readonly features: readonly Feature[];
  readonly tokenizer: Tokenizer;
}

/** The `features` of a definition, in the server's order. */
export function readFeatures(definition: DefinitionReader): Feature[] {
  const given = definition.strings('features', []);
  const features = FEATURES.filter((feature) => given.includes(feature));
  if (features.length < new Set(given).size) throw definition.refuse('features', `among ${FEATURES.join(', ')}`);
  for (const [feature, needed] of [
    ['position', 'frequency'],
    ['offset', 'position'],
  ] as const) {
    if (features.includes(feature) && !features.includes(needed)) {
      throw badParameter(`missing feature '${needed}' required when '${feature}' feature is specified`);
    }
  }
  return features;
}

/** A token that stands for the whole input. */
export function wholeToken(text: string, term: string = text): Token {
  return { term, increment: 1, start: 0, end: text.length };
}

const MAX_TOKENS = 5_000_000;

/** N-grams of many lengths, or of other n-grams, could otherwise fill the memory of the user's process. */
export function limitTokens(count: number): void {
  if (count <= MAX_TOKENS) return;
  throw new ArangoError(
    ErrorNum.RESOURCE_LIMIT,
    `the analyzer would give more than ${MAX_TOKENS} tokens for one value`,
  );
}

export function termsOf(tokenizer: Tokenizer, text: string): string[] {
  return tokenizer.tokenize(text).map((token) => token.term);
}

/** The analyzer as the HTTP API shows it. */
export function describeAnalyzer({ name, type, tokenizer, features }: Analyzer): ValueObject {
  return { name, type, properties: tokenizer.properties, features: [...features] };
}
