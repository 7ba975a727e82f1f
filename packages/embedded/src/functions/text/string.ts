import { ErrorNum } from '../../errors';
import { toBool, toInteger, toText, type Value } from '../../values';
import { expectNumber, expectString } from '../arguments';
import { CallWarning, define, invalidArgument, type CallContext, type FunctionDefinition } from '../definition';
import { characterCount } from './characters';

const WHITESPACE = '\r\n\t ';
const MAX_REPEATED_BYTES = 16 * 1024 * 1024;

/** A lone array stands for its elements. Nulls are left out. */
function join(args: readonly Value[], separator: string, context: CallContext): string {
  const [first] = args;
  const values = args.length === 1 && Array.isArray(first) ? first : args;
  const parts = values.filter((value) => value !== null).map(toText);
  context.reserve(parts.reduce((size, part) => size + part.length + separator.length, 0));
  return parts.join(separator);
}

function repeat([value = null, givenCount = null, givenSeparator = null]: readonly Value[]): Value {
  const count = toInteger(givenCount);
  if (count < 0) throw invalidArgument();
  if (count === 0) return '';
  const text = toText(value);
  const separator = toText(givenSeparator);
  if (Buffer.byteLength(text) * count + Buffer.byteLength(separator) * (count - 1) > MAX_REPEATED_BYTES) {
    throw new CallWarning(ErrorNum.RESOURCE_LIMIT, 'Output string of AQL REPEAT function was limited to 16MB.');
  }
  return (text + separator).repeat(count - 1) + text;
}

function strip(value: Value, unwanted: string, sides: 'start' | 'end' | 'both'): string {
  const characters = [...toText(value)];
  const stripped = new Set(unwanted);
  const isKept = (character: string): boolean => !stripped.has(character);
  const first = characters.findIndex(isKept);
  if (first < 0) return '';
  const end = sides === 'start' ? undefined : characters.findLastIndex(isKept) + 1;
  return characters.slice(sides === 'end' ? 0 : first, end).join('');
}

function trim([value = null, how]: readonly Value[]): Value {
  if (typeof how === 'string') return strip(value, how, 'both');
  const type = typeof how === 'number' ? Math.trunc(how) : 0;
  return strip(value, WHITESPACE, (['both', 'start', 'end'] as const)[type] ?? 'both');
}

function contains([value = null, givenSearch = null, returnIndex = false]: readonly Value[]): Value {
  const text = toText(value);
  const search = toText(givenSearch);
  const index = search === '' ? -1 : text.indexOf(search);
  if (!toBool(returnIndex)) return index >= 0;
  return index < 0 ? -1 : characterCount(text.slice(0, index));
}

/** `start` and `end` are inclusive. Occurrences are counted from the start of the text and do not overlap. */
function finding(name: string, which: 'first' | 'last'): FunctionDefinition {
  return define(name, [2, 4], ([value = null, givenSearch = null, givenStart = null, givenEnd = null]) => {
    const text = toText(value);
    const search = toText(givenSearch);
    const start = toInteger(givenStart);
    const limit = givenEnd === null ? text.length : toInteger(givenEnd) + 1;
    if (start < 0 || (givenEnd !== null && limit <= start)) return -1;
    if (search === '') return which === 'first' ? start : limit;
    let found = -1;
    for (let at = text.indexOf(search); at >= 0; at = text.indexOf(search, at + search.length)) {
      if (at + search.length > limit) break;
      if (at < start) continue;
      found = at;
      if (which === 'first') break;
    }
    return found;
  });
}

function startsWith([value, prefixes, minMatchCount = 1]: readonly Value[]): Value {
  const text = expectString(value);
  if (!Array.isArray(prefixes)) return text.startsWith(expectString(prefixes));
  const needed = Math.trunc(expectNumber(minMatchCount));
  if (needed < 0) throw invalidArgument();
  return prefixes.filter((prefix) => text.startsWith(expectString(prefix))).length >= needed;
}

export const stringFunctions: readonly FunctionDefinition[] = [
  define('CHAR_LENGTH', [1, 1], ([value = null]) => characterCount(toText(value))),
  define('CONCAT', [1, Infinity], (args, context) => join(args, '', context)),
  define('CONCAT_SEPARATOR', [2, Infinity], ([separator = null, ...args], context) =>
    join(args, toText(separator), context),
  ),
  define('REPEAT', [2, 3], repeat),
  define('LOWER', [1, 1], ([value = null]) => toText(value).toLowerCase()),
  define('UPPER', [1, 1], ([value = null]) => toText(value).toUpperCase()),
  define('TRIM', [1, 2], trim),
  define('LTRIM', [1, 2], ([value = null, unwanted = WHITESPACE]) => strip(value, toText(unwanted), 'start')),
  define('RTRIM', [1, 2], ([value = null, unwanted = WHITESPACE]) => strip(value, toText(unwanted), 'end')),
  define('CONTAINS', [2, 3], contains),
  finding('FIND_FIRST', 'first'),
  finding('FIND_LAST', 'last'),
  define('STARTS_WITH', [2, 3], startsWith),
];
