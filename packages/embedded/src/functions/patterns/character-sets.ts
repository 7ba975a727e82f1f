import { notImplemented } from '../../errors';
import { invalidRegex, type CharacterTest } from './tree';

const WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\u200c\\u200d';
const BLANK = '\\t\\p{Zs}';

/** ICU's classes take in all of Unicode, where JavaScript's `\d` and `\w` are ASCII. */
const ESCAPE_CLASSES = new Map([
  ['d', '\\p{Nd}'],
  ['w', WORD],
  ['s', '\\p{White_Space}'],
  ['h', BLANK],
  ['v', '\\n-\\r\\x85\\u2028\\u2029'],
]);

const POSIX_CLASSES = new Map([
  ['alnum', '\\p{Alphabetic}\\p{Nd}'],
  ['any', '\\s\\S'],
  ['ascii', '\\p{ASCII}'],
  ['blank', BLANK],
  ['graph', '^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}'],
  ['print', '^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}'],
  ['word', WORD],
  ['xdigit', '\\p{Nd}\\p{Hex_Digit}'],
]);

/** The form in which two strings are the same if they differ only in case. */
export function foldCase(text: string): string {
  return text.toLowerCase().toUpperCase();
}

/** Remembers the answers for ASCII, which is most of any text. */
export function memoized(test: CharacterTest): CharacterTest {
  const answers: (boolean | undefined)[] = new Array(128);
  return (codePoint) => (codePoint < 128 ? (answers[codePoint] ??= test(codePoint)) : test(codePoint));
}

export const negate =
  (test: CharacterTest): CharacterTest =>
  (codePoint) =>
    !test(codePoint);

/** @param members The inside of a JavaScript character class. */
function nativeSet(members: string, caseInsensitive = false): CharacterTest {
  const regex = new RegExp(`[${members}]`, caseInsensitive ? 'iu' : 'u');
  return memoized((codePoint) => regex.test(String.fromCodePoint(codePoint)));
}

export function characterRange(first: number, last: number, caseInsensitive: boolean): CharacterTest {
  if (first > last) throw invalidRegex();
  if (caseInsensitive) return nativeSet(`\\u{${first.toString(16)}}-\\u{${last.toString(16)}}`, true);
  return (codePoint) => codePoint >= first && codePoint <= last;
}

/** The class of `\d`, `\W` and the like, or undefined if the letter names none. */
export function escapeClass(letter: string): CharacterTest | undefined {
  const members = ESCAPE_CLASSES.get(letter.toLowerCase());
  if (members === undefined) return undefined;
  return nativeSet(ESCAPE_CLASSES.has(letter) ? members : `^${members}`);
}

export function isLineBreak(codePoint: number): boolean {
  return (codePoint >= 0x0a && codePoint <= 0x0d) || codePoint === 0x85 || codePoint === 0x2028 || codePoint === 0x2029;
}

/** ICU is lax about case and separators in a property's name, and JavaScript is strict. */
function spellings(name: string): string[] {
  const titled = name
    .toLowerCase()
    .replace(/[ -]/g, '_')
    .replace(/(?<=^|[_=])[a-z]/g, (letter) => letter.toUpperCase())
    .replace(/^(?:Sc|Gc|Scx)=/, (key) => key.toLowerCase());
  return [name, titled, name.toLowerCase(), `Script=${titled}`];
}

/** The set of `\p{name}` or `[:name:]`: a POSIX class, general category, binary property or script. */
export function propertySet(givenName: string, caseInsensitive: boolean): CharacterTest {
  const name = givenName.trim().replace(/^Is(?=[A-Z])/, '');
  const posix = POSIX_CLASSES.get(name.toLowerCase());
  if (posix !== undefined) return nativeSet(posix, caseInsensitive);
  if (!/^[\w =-]+$/.test(name)) throw invalidRegex();
  for (const spelling of spellings(name)) {
    try {
      return nativeSet(`\\p{${spelling}}`, caseInsensitive);
    } catch {
      // JavaScript does not know this spelling.
    }
  }
  if (/^In[A-Z]|^java|=/.test(name)) throw notImplemented(`the Unicode property \\p{${name}} in a regular expression`);
  throw invalidRegex();
}
