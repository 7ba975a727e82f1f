import { notImplemented } from '../../errors';
import type { ValueObject } from '../../values';
import type { DefinitionReader } from '../definition-reader';
import type { Token, Tokenizer } from './analyzer';
import { caseConverter, LETTER_CASES, normalizer, readLocale, stemmer } from './language';
import { wordSplitter, type TextSegment } from './words';

/** Words, normalised, without stop words, stemmed, and perhaps cut into their prefixes. */
export function textTokenizer(properties: DefinitionReader): Tokenizer {
  const locale = readLocale(properties);
  const letterCase = properties.choice('case', LETTER_CASES, 'lower');
  const accent = properties.boolean('accent', false);
  const stemming = properties.boolean('stemming', true);
  const stopwords = new Set(properties.strings('stopwords', []));
  if (properties.string('stopwordsPath', '') !== '') throw notImplemented('stop words from files (stopwordsPath)');
  const edges = properties.has('edgeNgram') ? edgeNgrams(properties.object('edgeNgram')) : undefined;

  const split = wordSplitter(locale.tag);
  const normalize = normalizer(locale, letterCase, accent);
  const stem = stemming ? stemmer(locale.language) : undefined;
  return {
    properties: {
      locale: locale.name,
      case: letterCase,
      ...(properties.has('stopwords') && { stopwords: [...stopwords].sort() }),
      accent,
      stemming,
      ...(properties.has('stopwordsPath') && { stopwordsPath: '' }),
      ...(edges && { edgeNgram: edges.properties }),
    },
    tokenize(text) {
      const tokens: Token[] = [];
      for (const segment of split(text)) {
        if (!segment.isWord) continue;
        const word = normalize(segment.text);
        if (stopwords.has(word)) continue;
        const token = segmentToken(segment, stem ? stem(word) : word);
        if (edges) edges.cut(token, tokens);
        else tokens.push(token);
      }
      return tokens;
    },
  };
}

function segmentToken({ text, start }: TextSegment, term: string): Token {
  return { term, increment: 1, start, end: start + text.length };
}

interface EdgeNgrams {
  readonly properties: ValueObject;
  cut(word: Token, tokens: Token[]): void;
}

function edgeNgrams(options: DefinitionReader): EdgeNgrams | undefined {
  const given = ['min', 'max', 'preserveOriginal'].filter((name) => options.has(name));
  if (given.length === 0) return undefined;
  const min = options.integer('min', 1);
  const max = options.integer('max', Infinity, options.has('min') ? min : 0);
  const preserveOriginal = options.boolean('preserveOriginal', false);
  return {
    properties: Object.fromEntries(given.map((name) => [name, options.get(name)])),
    cut(word, tokens) {
      const first = tokens.length;
      let prefix = '';
      let length = 0;
      for (const character of word.term) {
        prefix += character;
        length++;
        const isWhole = prefix.length === word.term.length;
        if ((length >= min && length <= max) || (isWhole && preserveOriginal)) {
          const end = isWhole ? word.end : Math.min(word.start + prefix.length, word.end);
          tokens.push({ term: prefix, increment: tokens.length === first ? 1 : 0, start: word.start, end });
        }
      }
    },
  };
}

const KEPT_SEGMENTS = {
  all: /(?:)/,
  alpha: /[\p{L}\p{N}]/u,
  // Line feeds and carriage returns do not count as white space here.
  graphic: /[^\t\u0085\u2028\p{Zs}]/u,
};

/** ICU joins these into words by a dictionary, which the annex alone does not. */
const DICTIONARY_SCRIPTS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const SINGLE_CHARACTERS = new RegExp(`(${DICTIONARY_SCRIPTS.source}\\p{M}*)`, 'u');

/** The segments of Unicode Annex 29, whatever the language. */
export function segmentationTokenizer(properties: DefinitionReader): Tokenizer {
  const kept = properties.choice('break', ['all', 'alpha', 'graphic'], 'alpha');
  const letterCase = properties.choice('case', LETTER_CASES, 'lower');
  const split = wordSplitter('en');
  const convert = caseConverter(letterCase);
  return {
    properties: { case: letterCase, break: kept },
    tokenize: (text) =>
      split(text)
        .flatMap(withoutDictionaryWords)
        .filter((segment) => KEPT_SEGMENTS[kept].test(segment.text))
        .map((segment) => segmentToken(segment, convert(segment.text))),
  };
}

function withoutDictionaryWords(segment: TextSegment): TextSegment[] {
  if (!DICTIONARY_SCRIPTS.test(segment.text)) return [segment];
  let end = segment.start;
  return segment.text
    .split(SINGLE_CHARACTERS)
    .filter((text) => text !== '')
    .map((text) => ({ text, start: (end += text.length) - text.length, isWord: true }));
}
