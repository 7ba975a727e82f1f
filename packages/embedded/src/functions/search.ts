import { ArangoError, badParameter, ErrorNum, notImplemented } from '../errors';
import { termsOf, type Analyzer } from '../search/analyzers/analyzer';
import { minHashSignature } from '../search/analyzers/minhash';
import { requireAnalyzer } from '../search/analyzers/registry';
import { Arguments } from '../search/conditions/arguments';
import { minHashTerms, readLikeness } from '../search/conditions/field-functions';
import { checkEditDistance } from '../search/matching/selectors';
import { countForShare, longestChain } from '../search/matching/sequences';
import { hashKey, isObject, toBool, type Value } from '../values';
import { expectArray, expectNumber, expectString } from './arguments';
import {
  CallWarning,
  define,
  invalidArgument,
  type Arity,
  type CallContext,
  type FunctionDefinition,
  type Implementation,
} from './definition';
import { editDistance } from './text/similarity';

/** The terms that a server indexes a number under: its sortable bits, at four precisions, in Base64. */
function numberTerms(number: number): string[] {
  const bits = Buffer.alloc(8);
  bits.writeDoubleBE(number);
  const sortable = bits.map((byte, index) => (number < 0 ? ~byte : index === 0 ? byte | 0x80 : byte));
  return [0, 16, 32, 48].map((shift) =>
    Buffer.from([0xa0 + shift, ...sortable.subarray(0, 8 - shift / 8)]).toString('base64'),
  );
}

function tokens(input: Value, analyzer: Analyzer): Value[] {
  const { tokenizer } = analyzer;
  if (tokenizer.readShape && typeof input === 'object')
    throw notImplemented('the S2 cells of a geo analyzer in TOKENS()');
  if (isObject(input))
    throw badParameter("unexpected parameter type 'object' while computing result for function 'TOKENS'");
  if (Array.isArray(input)) return input.length === 0 ? [[]] : input.map((item) => tokens(item, analyzer));
  if (typeof input === 'number') return numberTerms(input);
  if (typeof input !== 'string') return [input === null ? '' : Buffer.from([input ? 0xff : 0]).toString('base64')];
  const terms = termsOf(tokenizer, input);
  if (terms.some((term) => /\p{Cs}/u.test(term))) {
    throw badParameter(`Invalid UTF-8 sequence: the analyzer '${analyzer.name}' cut a character apart`);
  }
  const { decode } = tokenizer;
  return decode ? terms.map((term) => decode(term)) : terms;
}

/** Outside a search, bad arguments give null and a warning rather than error 10. */
function leniently(
  name: string,
  test: (text: string, args: Arguments, context: CallContext) => boolean,
): Implementation {
  return ([text, ...rest], context) => {
    try {
      return test(expectString(text), new Arguments(name, rest, 2), context);
    } catch (error) {
      if (!(error instanceof ArangoError) || error.errorNum !== ErrorNum.BAD_PARAMETER) throw error;
      throw new CallWarning(error.errorNum, error.message);
    }
  };
}

const levenshteinMatch = leniently('LEVENSHTEIN_MATCH', (text, args) => {
  const { target, distance, transpositions, prefix } = args.fuzzyTarget();
  checkEditDistance(distance, transpositions);
  return text.startsWith(prefix) && editDistance(text.slice(prefix.length), target, transpositions) <= distance;
});

const ngramMatch = leniently('NGRAM_MATCH', (text, args, { database }) => {
  const { text: target, threshold, analyzer } = readLikeness(args, database);
  if (!analyzer) throw args.refuse('outside a search condition the analyzer has to be named');
  const positions = new Map<string, number[]>();
  termsOf(analyzer.tokenizer, text).forEach((gram, at) => positions.get(gram)?.push(at) ?? positions.set(gram, [at]));
  const wanted = termsOf(analyzer.tokenizer, target).map((gram) => positions.get(gram) ?? []);
  return longestChain(wanted).length >= countForShare(wanted.length, threshold);
});

const minHashMatch = leniently('MINHASH_MATCH', (text, args, { database }) => {
  const { text: target, threshold, analyzer } = readLikeness(args, database);
  if (!analyzer) throw args.refuse('outside a search condition the analyzer has to be named');
  const present = new Set(minHashTerms(args, analyzer, text));
  const wanted = minHashTerms(args, analyzer, target);
  return wanted.filter((hash) => present.has(hash)).length >= countForShare(wanted.length, threshold);
});

function hashCount(value: Value | undefined): number {
  const count = Math.trunc(expectNumber(value));
  if (count < 1) throw invalidArgument();
  return count;
}

function minHashCount([value]: readonly Value[]): Value {
  const error = expectNumber(value);
  if (error <= 0 || error >= 1) throw invalidArgument();
  return Math.ceil(1 / (error * error));
}

/** A function that only has a meaning to a view or an inverted index, which then answer it themselves. */
function searchOnly(name: string, arity: Arity, place: string): FunctionDefinition {
  const refuse = (): never => {
    throw new ArangoError(ErrorNum.NOT_IMPLEMENTED, `ArangoSearch function '${name}' can only be used ${place}`);
  };
  return define(name, arity, refuse, { needsDatabase: true });
}

const IN_CONDITION = 'in a SEARCH, or in a FILTER that an inverted index answers';
const ON_VIEW = 'on the variable of a loop over a view, outside its SEARCH';
const USES_ANALYZERS = { needsDatabase: true };

export const searchFunctions: readonly FunctionDefinition[] = [
  define(
    'TOKENS',
    [1, 2],
    ([input = null, name = 'identity'], { database }) => tokens(input, requireAnalyzer(database, name)),
    USES_ANALYZERS,
  ),
  define('ANALYZER', [2, 2], ([value = null]) => value, USES_ANALYZERS),
  define('BOOST', [2, 2], ([value = null]) => value, USES_ANALYZERS),
  define(
    'MIN_MATCH',
    [2, Infinity],
    (args) => args.slice(0, -1).filter(toBool).length >= Math.trunc(expectNumber(args.at(-1))),
  ),
  define('LEVENSHTEIN_MATCH', [3, 6], levenshteinMatch),
  define('NGRAM_MATCH', [2, 4], ngramMatch, USES_ANALYZERS),
  define('MINHASH_MATCH', [2, 4], minHashMatch, USES_ANALYZERS),
  define('MINHASH', [2, 2], ([values, size]) => {
    const terms = expectArray(values).map((value) => (typeof value === 'string' ? value : `\0${hashKey(value)}`));
    return minHashSignature(terms, hashCount(size));
  }),
  define('MINHASH_COUNT', [1, 1], minHashCount),
  define('MINHASH_ERROR', [1, 1], ([count]) => 1 / Math.sqrt(hashCount(count))),
  searchOnly('EXISTS', [1, 3], IN_CONDITION),
  searchOnly('PHRASE', [2, Infinity], IN_CONDITION),
  searchOnly('BM25', [1, 3], ON_VIEW),
  searchOnly('TFIDF', [1, 2], ON_VIEW),
  searchOnly('OFFSET_INFO', [2, 2], ON_VIEW),
];
