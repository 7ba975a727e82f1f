import { cachePatterns } from './cache';
import { foldCase } from './character-sets';
import { compileRegex } from './regex';

/** A backslash before one of these is dropped. Before any other character it stands for itself. */
const ESCAPABLE = new Set('\\%_?+[(){}^$|.*');
const ANY_CHARACTER = null;

/** What stands between two `%`. */
type Segment = (string | typeof ANY_CHARACTER)[];

function parse(pattern: string): Segment[] {
  let segment: Segment = [];
  const segments = [segment];
  let escaped = false;
  for (const character of pattern) {
    if (escaped) {
      if (!ESCAPABLE.has(character)) segment.push('\\');
      segment.push(character);
      escaped = false;
    } else if (character === '\\') escaped = true;
    else if (character === '%') segments.push((segment = []));
    else segment.push(character === '_' ? ANY_CHARACTER : character);
  }
  return segments;
}

function literalMatcher(literals: string[]): (text: string) => boolean {
  const [first = '', ...middle] = literals;
  const last = middle.pop();
  if (last === undefined) return (text) => text === first;
  return (text) => {
    if (!text.startsWith(first) || !text.endsWith(last)) return false;
    let from = first.length;
    for (const literal of middle) {
      const found = text.indexOf(literal, from);
      if (found < 0) return false;
      from = found + literal.length;
    }
    return from <= text.length - last.length;
  };
}

/** The earliest place for a segment is always as good as any later one, so the groups need no backtracking. */
function toRegex(segments: Segment[]): string {
  const sources = segments.map((segment) =>
    segment
      .map((character) => (character === ANY_CHARACTER ? '[\\s\\S]' : `\\x{${character.codePointAt(0)?.toString(16)}}`))
      .join(''),
  );
  const [first, ...rest] = sources.with(-1, `${sources.at(-1)}\\z`);
  return `\\A${first}${rest.map((source) => `(?>[\\s\\S]*?${source})`).join('')}`;
}

/** A test of whole strings against a `LIKE` pattern, in which `%` is any text and `_` any one character. */
export const compileLike = cachePatterns((pattern, caseInsensitive): ((text: string) => boolean) => {
  const segments = parse(pattern);
  if (segments.some((segment) => segment.includes(ANY_CHARACTER))) {
    const regex = compileRegex(toRegex(segments), caseInsensitive);
    return (text) => regex.test(text);
  }
  const literals = segments.map((segment) => segment.join(''));
  if (!caseInsensitive) return literalMatcher(literals);
  const matches = literalMatcher(literals.map(foldCase));
  return (text) => matches(foldCase(text));
});
