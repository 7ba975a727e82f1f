import { ErrorNum } from '../../errors';
import { toInteger, toText, type Value } from '../../values';
import { CallWarning, define, type FunctionDefinition } from '../definition';
import { characterCount, sliceCharacters } from './characters';

/** A negative offset counts from the end, and a negative length takes nothing. */
function bounds(size: number, offset: Value, length: Value | undefined): [start: number, end: number] {
  const position = toInteger(offset);
  const start = position < 0 ? Math.max(0, size + position) : Math.min(size, position);
  return [start, length === undefined ? size : Math.min(size, start + Math.max(0, toInteger(length)))];
}

function substring([value = null, offset = null, length]: readonly Value[]): Value {
  const text = toText(value);
  return sliceCharacters(text, ...bounds(characterCount(text), offset, length));
}

function right([value = null, length = null]: readonly Value[]): Value {
  const count = toInteger(length);
  return count > 0 ? sliceCharacters(toText(value), -count) : '';
}

function substringBytes([value, offset = null, length, before = 0, after = before]: readonly Value[]): Value {
  if (typeof value !== 'string') throw new CallWarning(ErrorNum.BAD_PARAMETER, 'bad parameter');
  const bytes = Buffer.from(value);
  const isInsideCharacter = (index: number): boolean => ((bytes[index] ?? 0) & 0xc0) === 0x80;
  const [start, end] = bounds(bytes.length, offset, length);
  if (isInsideCharacter(start) || isInsideCharacter(end))
    throw new CallWarning(ErrorNum.BAD_PARAMETER, 'bad parameter');

  function move(from: number, characters: number, step: 1 | -1): number {
    let index = from;
    for (let left = characters; left > 0 && index + step >= 0 && index + step <= bytes.length; left--) {
      do index += step;
      while (isInsideCharacter(index));
    }
    return index;
  }
  return bytes.toString('utf8', move(start, toInteger(before), -1), move(end, toInteger(after), 1));
}

export const substringFunctions: readonly FunctionDefinition[] = [
  define('SUBSTRING', [2, 3], substring),
  define('SUBSTRING_BYTES', [2, 5], substringBytes),
  define('LEFT', [2, 2], ([value = null, length = null]) => substring([value, 0, length])),
  define('RIGHT', [2, 2], right),
];
