import { ErrorNum } from '../../errors';
import { isObject, toInteger, toText, type Value } from '../../values';
import { expectNumber, expectString } from '../arguments';
import { CallWarning, define, invalidArgument, type FunctionDefinition } from '../definition';

interface Occurrence {
  /** The position of the found string among those sought. */
  readonly which: number;
  readonly start: number;
  readonly end: number;
}

/** Occurrences from left to right, without overlaps. Of two at one place, the string listed first wins. */
function* occurrences(text: string, sought: readonly string[]): Generator<Occurrence> {
  const next = sought.map((search) => (search === '' ? -1 : text.indexOf(search)));
  for (let from = 0; ;) {
    let best: Occurrence | undefined;
    for (const [which, search] of sought.entries()) {
      let start = next[which] as number;
      if (start >= 0 && start < from) start = next[which] = text.indexOf(search, from);
      if (start >= 0 && (!best || start < best.start)) best = { which, start, end: start + search.length };
    }
    if (!best) return;
    yield best;
    from = best.end;
  }
}

const expectReplacement = (value: Value): string => expectString(value ?? '');

function replaceAll(value: Value, sought: string[], replacements: string[], givenLimit: Value): Value {
  let limit = toInteger(givenLimit);
  if (limit === 0 || sought.length === 0) return value;
  const text = toText(value);
  let result = '';
  let from = 0;
  for (const { which, start, end } of occurrences(text, sought)) {
    result += text.slice(from, start) + (replacements[which] ?? '');
    from = end;
    if (--limit === 0) break;
  }
  return result + text.slice(from);
}

function substitute([value = null, search = null, ...rest]: readonly Value[]): Value {
  if (isObject(search)) {
    const [limit = -1, excess] = rest;
    if (excess !== undefined) {
      throw new CallWarning(ErrorNum.QUERY_FUNCTION_ARGUMENT_NUMBER_MISMATCH, 'a mapping takes only a limit after it');
    }
    return replaceAll(value, Object.keys(search), Object.values(search).map(expectReplacement), limit);
  }
  const [replace = '', limit = -1] = rest;
  const sought = (Array.isArray(search) ? search : [search]).map(expectString);
  const replacements = Array.isArray(replace)
    ? replace.map(expectReplacement)
    : sought.map(() => expectString(replace));
  return replaceAll(value, sought, replacements, limit);
}

function* splitAt(text: string, separators: readonly string[]): Generator<string> {
  let from = 0;
  for (const { start, end } of occurrences(text, separators)) {
    yield text.slice(from, start);
    from = end;
  }
  yield text.slice(from);
}

/** The first `limit` parts of a split text: all of them without a limit, and null for a negative one. */
export function takeParts(parts: Iterable<string>, limit: Value | undefined): Value {
  const count = limit === undefined ? Infinity : Math.trunc(expectNumber(limit));
  if (count < 0) return null;
  const taken: string[] = [];
  for (const part of parts) {
    if (taken.length === count) break;
    taken.push(part);
  }
  return taken;
}

function split([value = null, separator, limit]: readonly Value[]): Value {
  if (separator === undefined) return [value];
  if (isObject(separator)) throw invalidArgument();
  const text = toText(value);
  const separators = (Array.isArray(separator) ? separator : [separator]).map(toText);
  return takeParts(separators.includes('') ? text : splitAt(text, separators), limit);
}

export const substituteFunctions: readonly FunctionDefinition[] = [
  define('SUBSTITUTE', [2, 4], substitute),
  define('SPLIT', [1, 3], split),
];
