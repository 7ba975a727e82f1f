import { compareBytes } from '../../values';
import type { DefinitionReader } from '../definition-reader';
import { wholeToken, type Tokenizer } from './analyzer';
import { LETTER_CASES, normalizer, readLocale, stemmer } from './language';

export function identityTokenizer(): Tokenizer {
  return { properties: {}, tokenize: (text) => [wholeToken(text)] };
}

export function stemTokenizer(properties: DefinitionReader): Tokenizer {
  const { language } = readLocale(properties);
  const stem = stemmer(language);
  return { properties: { locale: language }, tokenize: (text) => [wholeToken(text, stem(text))] };
}

export function normTokenizer(properties: DefinitionReader): Tokenizer {
  const locale = readLocale(properties);
  const letterCase = properties.choice('case', LETTER_CASES, 'none');
  const accent = properties.boolean('accent', true);
  const normalize = normalizer(locale, letterCase, accent);
  return {
    properties: { locale: locale.name, case: letterCase, accent },
    tokenize: (text) => [wholeToken(text, normalize(text))],
  };
}

export function stopwordsTokenizer(properties: DefinitionReader): Tokenizer {
  const hex = properties.boolean('hex', false);
  const stopwords = properties.strings('stopwords');
  if (hex && !stopwords.every((word) => /^(?:[0-9a-f]{2})*$/i.test(word))) {
    throw properties.refuse('stopwords', 'hex-encoded, since hex is true');
  }
  const dropped = new Set(hex ? stopwords.map((word) => Buffer.from(word, 'hex').toString()) : stopwords);
  return { properties: { stopwords, hex }, tokenize: (text) => (dropped.has(text) ? [] : [wholeToken(text)]) };
}

/** Collation ignores this character. It keeps a raw value from matching a term, as it would not match a sort key. */
const SORT_KEY_MARK = '\u0001';
const COLLATION_NAMES = new Map([
  ['phonebook', 'phonebk'],
  ['traditional', 'trad'],
  ['dictionary', 'dict'],
]);

/** `Intl` gives no sort keys, so the terms keep their text and bring their own order. */
export function collationTokenizer(properties: DefinitionReader): Tokenizer {
  const locale = readLocale(properties);
  const variant = /(?:collation=|__)([a-z]+)/.exec(locale.name.toLowerCase())?.[1] ?? '';
  const collation = COLLATION_NAMES.get(variant) ?? variant;
  const collator = new Intl.Collator(/^[a-z]{3,8}$/.test(collation) ? `${locale.tag}-u-co-${collation}` : locale.tag);
  return {
    properties: { locale: locale.name },
    tokenize: (text) => [wholeToken(text, SORT_KEY_MARK + text.normalize('NFC'))],
    compare: (left, right) => collator.compare(left, right) || compareBytes(left, right),
  };
}
