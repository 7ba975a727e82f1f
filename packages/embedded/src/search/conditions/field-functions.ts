import type { Database } from '../../storage';
import { termsOf, type Analyzer } from '../analyzers/analyzer';
import { requireAnalyzer } from '../analyzers/registry';
import { atLeast } from '../matching/boolean';
import { constant, type Filter } from '../matching/matcher';
import { exactly, like, nearTo, startingWith } from '../matching/selectors';
import { byNgrams, byPhrase, countForShare } from '../matching/sequences';
import { byNestedObjects, byPresence, byPresenceOfKind } from '../matching/structure';
import { byTerms, type FieldKey } from '../matching/terms';
import { Kind, uncutKind } from '../store/field';
import { Arguments } from './arguments';
import { inRange } from './comparisons';
import { readPhrase } from './phrase';
import type { Target } from './target';

export interface FieldCall {
  /** The arguments after the path. */
  readonly args: Arguments;
  readonly database: Database;
  /** The attribute, under the given analyzer or else the one of the context. */
  target(analyzer?: Analyzer): Target;
}

const DEFAULT_NGRAM_THRESHOLD = 0.7;

const KINDS_BY_TYPE = new Map<string, readonly string[]>([
  ['null', [Kind.null]],
  ['bool', [Kind.bool]],
  ['boolean', [Kind.bool]],
  ['numeric', [Kind.number]],
  ['type', [Kind.null, Kind.bool, Kind.number]],
]);

function textField({ name, analyzer }: Target): FieldKey {
  return { name, kind: analyzer.name };
}

function exists({ args, database, target }: FieldCall): Filter {
  const { name } = target();
  if (args.expectCount(0, 2).values.length === 0) return byPresence(name);
  const type = args.string(0).toLowerCase();
  if (type === 'analyzer') {
    const { analyzer } = target(args.values.length > 1 ? requireAnalyzer(database, args.string(1)) : undefined);
    return byPresenceOfKind(name, ({ identity }) => identity.kind === analyzer.name);
  }
  args.expectCount(1);
  if (type === 'nested') return byNestedObjects(name, constant(true), () => true);
  if (type === 'string') return byPresenceOfKind(name, ({ identity }) => identity.analyzer !== undefined);
  const kinds = KINDS_BY_TYPE.get(type);
  if (!kinds)
    throw args.refuse(`the type must be one of string, analyzer, nested, ${[...KINDS_BY_TYPE.keys()].join(', ')}`);
  return byPresenceOfKind(name, ({ identity }) => kinds.includes(identity.kind));
}

function startsWith({ args, target }: FieldCall): Filter {
  const field = textField(target());
  const [prefixes] = args.expectCount(1, 3).values;
  // The last argument limits how many terms a server scores. All are scored here.
  if (!Array.isArray(prefixes)) {
    args.expectCount(1, 2).count(1, 0);
    return byTerms(field, startingWith(args.string(0)));
  }
  args.count(2, 0);
  const list = new Arguments(args.functionName, prefixes);
  const filters = prefixes.map((_, index) => byTerms(field, startingWith(list.string(index))));
  return atLeast(args.count(1, 1), filters);
}

function wildcard({ args, target }: FieldCall): Filter {
  const { name, analyzer } = target();
  const kind = analyzer.tokenizer.uncut ? uncutKind(analyzer) : analyzer.name;
  return byTerms({ name, kind }, like(args.expectCount(1).string(0)));
}

function phrase({ args, database, target }: FieldCall): Filter {
  // Parts and gaps make an odd number, so one more is the analyzer.
  const namesAnalyzer = args.expectCount(1, Infinity).values.length % 2 === 0;
  const named = namesAnalyzer ? requireAnalyzer(database, args.string(args.values.length - 1)) : undefined;
  const resolved = target(named);
  const values = namesAnalyzer ? args.values.slice(0, -1) : args.values;
  return byPhrase(textField(resolved), readPhrase(args, values, (named ?? resolved.analyzer).tokenizer));
}

export interface Likeness {
  readonly text: string;
  readonly threshold: number;
  readonly analyzer?: Analyzer;
}

/** `target, threshold, analyzer`, where either of the last two may be left out. */
export function readLikeness(args: Arguments, database: Database): Likeness {
  const isNgram = args.functionName === 'NGRAM_MATCH';
  const { values } = args.expectCount(1, 3);
  const hasThreshold = values.length === 3 || (values.length === 2 && typeof values[1] !== 'string');
  const threshold = hasThreshold ? args.number(1) : isNgram ? DEFAULT_NGRAM_THRESHOLD : 0;
  if (threshold < 0 || threshold > 1 || (isNgram && threshold === 0))
    throw args.refuse('threshold must be between 0 and 1');
  const hasAnalyzer = values.length === (hasThreshold ? 3 : 2);
  const analyzer = hasAnalyzer ? requireAnalyzer(database, args.string(values.length - 1)) : undefined;
  return { text: args.string(0), threshold, analyzer };
}

export function minHashTerms(args: Arguments, analyzer: Analyzer, text: string): string[] {
  if (analyzer.type !== 'minhash') throw args.refuse(`the analyzer '${analyzer.name}' is not of type minhash`);
  return termsOf(analyzer.tokenizer, text);
}

function ngramMatch({ args, database, target }: FieldCall): Filter {
  const { text, threshold, analyzer } = readLikeness(args, database);
  const resolved = target(analyzer);
  return byNgrams(textField(resolved), termsOf((analyzer ?? resolved.analyzer).tokenizer, text), threshold);
}

function minHashMatch({ args, database, target }: FieldCall): Filter {
  const { text, threshold, analyzer } = readLikeness(args, database);
  const resolved = target(analyzer);
  const hashes = minHashTerms(args, analyzer ?? resolved.analyzer, text);
  const filters = hashes.map((hash) => byTerms(textField(resolved), exactly([hash])));
  return atLeast(countForShare(hashes.length, threshold), filters);
}

function range({ args, target }: FieldCall): Filter {
  const [low = null, high = null] = args.expectCount(4).values;
  return inRange(target(), low, high, args.boolean(2), args.boolean(3));
}

/** The search functions whose first argument is an attribute path. */
export const FIELD_FUNCTIONS: ReadonlyMap<string, (call: FieldCall) => Filter> = new Map([
  ['EXISTS', exists],
  ['IN_RANGE', range],
  ['LEVENSHTEIN_MATCH', ({ args, target }) => byTerms(textField(target()), nearTo(args.fuzzyTarget()))],
  ['LIKE', wildcard],
  ['MINHASH_MATCH', minHashMatch],
  ['NGRAM_MATCH', ngramMatch],
  ['PHRASE', phrase],
  ['STARTS_WITH', startsWith],
]);
