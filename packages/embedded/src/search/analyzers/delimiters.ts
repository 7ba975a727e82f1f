import type { DefinitionReader } from '../definition-reader';
import type { Token, Tokenizer } from './analyzer';

/** Fields as in CSV: a delimiter between double quotes does not count, and empty fields are kept. */
export function delimiterTokenizer(properties: DefinitionReader): Tokenizer {
  const delimiter = properties.string('delimiter');
  return {
    properties: { delimiter },
    tokenize(text) {
      const tokens: Token[] = [];
      for (let start = 0; ;) {
        const end = fieldEnd(text, start, delimiter);
        tokens.push({ term: unquote(text.slice(start, end)), increment: 1, start, end });
        if (end >= text.length) return tokens;
        start = end + delimiter.length;
      }
    },
  };
}

function fieldEnd(text: string, start: number, delimiter: string): number {
  let quoted = false;
  for (let index = start; index < text.length; index++) {
    // The empty delimiter stands between any two characters.
    if (!quoted && text.startsWith(delimiter, index) && (delimiter !== '' || index > start)) return index;
    if (text[index] === '"') quoted = !quoted;
  }
  return text.length;
}

function unquote(field: string): string {
  if (field.length < 2 || !field.startsWith('"') || !field.endsWith('"')) return field;
  const pieces = field.slice(1, -1).split('""');
  return pieces.some((piece) => piece.includes('"')) ? field : pieces.join('"');
}

/** Splits at any of several delimiters. Quotes mean nothing, and empty pieces are dropped. */
export function multiDelimiterTokenizer(properties: DefinitionReader): Tokenizer {
  const delimiters = properties.strings('delimiters');
  const sorted = delimiters.toSorted();
  if (sorted.some((delimiter, index) => delimiter === '' || sorted[index + 1]?.startsWith(delimiter))) {
    throw properties.refuse('delimiters', 'non-empty strings, none of which is a prefix of another');
  }
  return {
    properties: { delimiters },
    tokenize(text) {
      const tokens: Token[] = [];
      for (let start = 0, end = 0; end <= text.length;) {
        const found = delimiters.find((delimiter) => text.startsWith(delimiter, end));
        if (found === undefined && end < text.length) {
          end++;
          continue;
        }
        if (end > start) tokens.push({ term: text.slice(start, end), increment: 1, start, end });
        start = end += found?.length ?? 1;
      }
      return tokens;
    },
  };
}
