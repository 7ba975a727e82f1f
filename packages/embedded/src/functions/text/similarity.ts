import { ErrorNum } from '../../errors';
import { toText, type Value } from '../../values';
import { expectNumber, expectString } from '../arguments';
import { CallWarning, define, type FunctionDefinition } from '../definition';
import { resourceLimit } from '../limits';

/** Comparing two texts takes the product of their lengths; this many steps are about a second. */
const MAX_COMPARISONS = 100_000_000;

/** The Soundex digit of each letter from A to Z. */
const SOUNDEX_DIGITS = '01230120022455012623010202';

function codePoints(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) as number);
}

function limitComparisons(count: number): void {
  if (count > MAX_COMPARISONS) throw resourceLimit('the strings are too long to measure their similarity');
}

/** The Levenshtein distance in characters. With `transpositions`, swapping two neighbours is one edit. */
export function editDistance(first: string, second: string, transpositions: boolean): number {
  const left = codePoints(first);
  const right = codePoints(second);
  limitComparisons(left.length * right.length);
  let row = Array.from({ length: right.length + 1 }, (_, column) => column);
  let above = [...row];
  let twoAbove = [...row];
  for (let i = 0; i < left.length; i++) {
    [twoAbove, above, row] = [above, row, twoAbove];
    row[0] = i + 1;
    for (let j = 0; j < right.length; j++) {
      const substituted = (above[j] as number) + (left[i] === right[j] ? 0 : 1);
      const swappable = transpositions && i > 0 && j > 0 && left[i] === right[j - 1] && left[i - 1] === right[j];
      const swapped = swappable ? (twoAbove[j - 1] as number) + 1 : substituted;
      row[j + 1] = Math.min(substituted, swapped, (above[j + 1] as number) + 1, (row[j] as number) + 1);
    }
  }
  return row[right.length] as number;
}

/**
 * The longest common sequence of n-grams, as a share of the target's n-grams. If `positional`, n-grams that agree
 * in part count in part, and the share is of the longer text's n-grams.
 */
export function ngramSimilarity(inputText: string, targetText: string, size: number, positional: boolean): number {
  if (inputText === targetText) return 1;
  const input = codePoints(inputText);
  const target = codePoints(targetText);
  const inputCount = input.length - size + 1;
  const targetCount = target.length - size + 1;
  if (inputCount < 1 || targetCount < 1) {
    const agreeing = positional ? input.filter((character, index) => character === target[index]).length : 0;
    return Math.fround(agreeing / Math.max(input.length, target.length));
  }
  limitComparisons(inputCount * targetCount * size);
  // The server calculates in single precision.
  const best = new Float32Array(inputCount + 1);
  for (let t = 0; t < targetCount; t++) {
    let diagonal = 0;
    for (let i = 0; i < inputCount; i++) {
      let agreeing = 0;
      for (let offset = 0; offset < size; offset++) if (input[i + offset] === target[t + offset]) agreeing++;
      const above = best[i + 1] as number;
      best[i + 1] = Math.max(
        above,
        best[i] as number,
        diagonal + (positional ? agreeing / size : Number(agreeing === size)),
      );
      diagonal = above;
    }
  }
  return Math.fround((best[inputCount] as number) / (positional ? Math.max(inputCount, targetCount) : targetCount));
}

function ngramFunction(name: string, positional: boolean): FunctionDefinition {
  return define(name, [3, 3], ([input, target, givenSize]) => {
    const size = Math.trunc(expectNumber(givenSize));
    if (size < 1) throw new CallWarning(ErrorNum.BAD_PARAMETER, 'Invalid ngram size. Should be 1 or greater');
    return ngramSimilarity(expectString(input), expectString(target), size, positional);
  });
}

function soundex([value = null]: readonly Value[]): Value {
  let code = '';
  let previous: string | undefined;
  for (const character of toText(value)) {
    const letter = /[a-z]/i.test(character) ? character.toUpperCase() : '';
    const digit = SOUNDEX_DIGITS[letter.charCodeAt(0) - 'A'.charCodeAt(0)];
    if (code === '') code = letter;
    else if (digit !== undefined && digit !== '0' && digit !== previous) code += digit;
    if (code.length === 4) break;
    previous = digit;
  }
  return code && code.padEnd(4, '0');
}

export const similarityFunctions: readonly FunctionDefinition[] = [
  define('LEVENSHTEIN_DISTANCE', [2, 2], ([left = null, right = null]) =>
    editDistance(toText(left), toText(right), true),
  ),
  ngramFunction('NGRAM_SIMILARITY', false),
  ngramFunction('NGRAM_POSITIONAL_SIMILARITY', true),
  define('SOUNDEX', [1, 1], soundex),
];
