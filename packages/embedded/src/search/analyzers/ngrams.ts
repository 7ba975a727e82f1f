import type { DefinitionReader } from '../definition-reader';
import { limitTokens, type BuildInner, type Token, type Tokenizer } from './analyzer';
import { identityTokenizer } from './whole-value';

/** The input as units to count by: bytes or characters. */
interface Units {
  readonly count: number;
  slice(from: number, to: number): string;
  /** The index in the input string at which a unit begins. */
  offset(unit: number): number;
}

function characters(text: string): Units {
  const offsets = [0];
  for (const character of text) offsets.push(offsets.at(-1)! + character.length);
  return {
    count: offsets.length - 1,
    slice: (from, to) => text.slice(offsets[from], offsets[to]),
    offset: (unit) => offsets[unit]!,
  };
}

/** A gram that cuts a character apart is no text. Each of its high bytes is held as a lone surrogate. */
function bytes(text: string): Units {
  const encoded = Buffer.from(text);
  const offsets: number[] = [];
  let index = 0;
  for (const character of text) {
    for (let left = Buffer.byteLength(character); left > 0; left--) offsets.push(index);
    index += character.length;
  }
  offsets.push(index);
  const isBoundary = (unit: number): boolean => offsets[unit] !== offsets[unit - 1];
  const escape = (byte: number): string => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
  return {
    count: encoded.length,
    slice: (from, to) =>
      isBoundary(from) && isBoundary(to)
        ? text.slice(offsets[from], offsets[to])
        : Array.from(encoded.subarray(from, to), escape).join(''),
    offset: (unit) => offsets[unit]!,
  };
}

export function ngramTokenizer(properties: DefinitionReader): Tokenizer {
  const min = Math.max(properties.integer('min'), 1);
  const max = Math.max(properties.integer('max'), min);
  const preserveOriginal = properties.boolean('preserveOriginal');
  const streamType = properties.choice('streamType', ['binary', 'utf8'], 'binary');
  const startMarker = properties.string('startMarker', '');
  const endMarker = properties.string('endMarker', '');

  /** A gram that is the whole input comes once with each marker. */
  function marked(gram: string, atStart: boolean, atEnd: boolean): string[] {
    const forms: string[] = [];
    if (atStart && startMarker) forms.push(startMarker + gram);
    if (atEnd && endMarker) forms.push(gram + endMarker);
    return forms.length > 0 ? forms : [gram];
  }

  return {
    properties: { min, max, preserveOriginal, streamType, startMarker, endMarker },
    tokenize(text) {
      const units = streamType === 'utf8' ? characters(text) : bytes(text);
      limitTokens(units.count * (Math.min(max, units.count) - min + 1));
      const tokens: Token[] = [];
      for (let from = 0; from < units.count; from++) {
        const ends: number[] = [];
        for (let to = from + min; to <= Math.min(from + max, units.count); to++) ends.push(to);
        if (preserveOriginal && from === 0 && ends.at(-1) !== units.count) ends.push(units.count);
        const first = tokens.length;
        for (const to of ends) {
          for (const term of marked(units.slice(from, to), from === 0, to === units.count)) {
            const increment = tokens.length === first ? 1 : 0;
            tokens.push({ term, increment, start: units.offset(from), end: units.offset(to) });
          }
        }
      }
      return tokens;
    },
  };
}

const BOUNDARY = '\uFFFD';

/** The n-grams of another analyzer's terms, with a mark before and after each term. */
export function wildcardTokenizer(properties: DefinitionReader, buildInner: BuildInner): Tokenizer {
  const ngramSize = properties.integer('ngramSize', undefined, 2);
  const definition = properties.get('analyzer') === null ? undefined : properties.object('analyzer');
  const uncut = definition ? buildInner(definition) : identityTokenizer();
  return {
    properties: {
      ngramSize,
      analyzer: { type: definition?.get('type') ?? 'identity', properties: uncut.properties },
    },
    uncut,
    tokenize: (text) =>
      uncut.tokenize(text).flatMap((token) => {
        const units = characters(BOUNDARY + token.term + BOUNDARY);
        return Array.from({ length: units.count - 1 }, (_, from) => ({
          ...token,
          term: units.slice(from, Math.min(from + ngramSize, units.count)),
          increment: 1,
        }));
      }),
  };
}
