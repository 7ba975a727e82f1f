import { toBool, toText, type Value } from '../../values';
import { define, type FunctionDefinition } from '../definition';
import { compileLike } from '../patterns/like';
import { compileRegex, type Regex } from '../patterns/regex';
import { takeParts } from './substitute';

function regexOf(pattern: Value = null, caseInsensitive: Value = false): Regex {
  return compileRegex(toText(pattern), toBool(caseInsensitive));
}

function split([value = null, pattern = null, caseInsensitive, limit]: readonly Value[]): Value {
  const text = toText(value);
  return takeParts(toText(pattern) === '' ? text : regexOf(pattern, caseInsensitive).split(text), limit);
}

export const matchingFunctions: readonly FunctionDefinition[] = [
  define('LIKE', [2, 3], ([value = null, pattern = null, caseInsensitive = false]) =>
    compileLike(toText(pattern), toBool(caseInsensitive))(toText(value)),
  ),
  define('REGEX_TEST', [2, 3], ([value = null, pattern, caseInsensitive]) =>
    regexOf(pattern, caseInsensitive).test(toText(value)),
  ),
  define('REGEX_MATCHES', [2, 3], ([value = null, pattern, caseInsensitive]) =>
    regexOf(pattern, caseInsensitive).groups(toText(value)),
  ),
  define('REGEX_REPLACE', [3, 4], ([value = null, pattern, replacement = null, caseInsensitive]) =>
    regexOf(pattern, caseInsensitive).replace(toText(value), toText(replacement)),
  ),
  define('REGEX_SPLIT', [2, 4], split),
];
