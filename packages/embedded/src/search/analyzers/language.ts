import { notImplemented } from '../../errors';
import type { DefinitionReader } from '../definition-reader';

export interface Locale {
  /** As the server reports it, without an encoding: `en_US`. */
  readonly name: string;
  readonly language: string;
  /** The nearest tag that `Intl` takes. */
  readonly tag: string;
}

export type Transform = (text: string) => string;

export const LETTER_CASES = ['lower', 'upper', 'none'] as const;
export type LetterCase = (typeof LETTER_CASES)[number];

const STEMMERS = new Map(
  Object.entries({
    ar: 'arabic',
    ca: 'catalan',
    da: 'danish',
    de: 'german',
    en: 'english',
    es: 'spanish',
    eu: 'basque',
    fi: 'finnish',
    fr: 'french',
    ga: 'irish',
    hu: 'hungarian',
    hy: 'armenian',
    it: 'italian',
    nl: 'dutch',
    no: 'norwegian',
    pt: 'portuguese',
    ro: 'romanian',
    ru: 'russian',
    sv: 'swedish',
    ta: 'tamil',
    tr: 'turkish',
  }),
);

/** A server stems these too, but the stemming library does not. */
const MISSING_STEMMERS = ['el', 'hi', 'id', 'lt', 'ne', 'sr', 'yi'];
const STEM_CACHE_SIZE = 50_000;
/** Only these have case rules of their own, and the locale-aware methods are many times slower. */
const SPECIAL_CASING = ['az', 'el', 'lt', 'tr'];
const ASCII = /^[ -~]*$/;

/** Any text is a locale: ICU falls back on its default for what it does not know. */
export function readLocale(properties: DefinitionReader): Locale {
  const name = properties.string('locale').replace(/\.[^@]*/, '');
  const [first = '', country = ''] = name.split(/[-_@]/);
  const language = first.toLowerCase();
  const region = /^[A-Za-z]{2}$/.test(country) ? `-${country}` : '';
  return { name, language, tag: /^[a-z]{2,3}$/.test(language) ? language + region : 'en' };
}

export function caseConverter(letterCase: LetterCase, language = ''): Transform {
  if (letterCase === 'none') return (text) => text;
  if (SPECIAL_CASING.includes(language)) {
    return (text) => (letterCase === 'lower' ? text.toLocaleLowerCase(language) : text.toLocaleUpperCase(language));
  }
  return (text) => (letterCase === 'lower' ? text.toLowerCase() : text.toUpperCase());
}

/** Composes to NFC, converts the case and, unless `keepAccents`, drops the combining marks. */
export function normalizer(locale: Locale, letterCase: LetterCase, keepAccents: boolean): Transform {
  const convert = caseConverter(letterCase, locale.language);
  return (text) => {
    const converted = convert(text);
    if (ASCII.test(converted)) return converted;
    return (keepAccents ? converted : converted.normalize('NFD').replace(/\p{Mn}/gu, '')).normalize('NFC');
  };
}

/** The Snowball stemmer of a language, loaded at its first word. A language without one keeps its words. */
export function stemmer(language: string): Transform {
  if (MISSING_STEMMERS.includes(language)) throw notImplemented(`stemming for the language '${language}'`);
  const algorithm = STEMMERS.get(language);
  if (!algorithm) return (word) => word;

  const stems = new Map<string, string>();
  let snowball: { stem: Transform } | undefined;
  return (word) => {
    let stem = stems.get(word);
    if (stem === undefined) {
      snowball ??= (require('snowball-stemmers') as typeof import('snowball-stemmers')).newStemmer(algorithm);
      stem = snowball.stem(word);
      if (stems.size >= STEM_CACHE_SIZE) stems.clear();
      stems.set(word, stem);
    }
    return stem;
  };
}
