import { escapeClass, isLineBreak } from './character-sets';
import type { CharacterTest, PositionTest } from './tree';

let wordCharacters: CharacterTest | undefined;

/** CR LF is one line break, with no line between its halves. */
const splitsLineBreak: PositionTest = (text, index) => text[index - 1] === '\r' && text[index] === '\n';

export const atTextEnd: PositionTest = (text, index) => index === text.length;

export const atLineEnd: PositionTest = (text, index) =>
  index === text.length || (isLineBreak(text.charCodeAt(index)) && !splitsLineBreak(text, index));

/** Outside multi-line mode `$` matches at the end, and also before a line break that ends the text. */
export const atLastLineEnd: PositionTest = (text, index) =>
  atLineEnd(text, index) && text.length - index <= (text.startsWith('\r\n', index) ? 2 : 1);

export const atLineStart: PositionTest = (text, index) =>
  index === 0 || (index < text.length && isLineBreak(text.charCodeAt(index - 1)) && !splitsLineBreak(text, index));

export const atWordBoundary: PositionTest = (text, index) => {
  const isWord = (wordCharacters ??= escapeClass('w') as CharacterTest);
  const pairBefore = text.codePointAt(index - 2) ?? 0;
  const before = pairBefore > 0xffff ? pairBefore : (text.codePointAt(index - 1) ?? 0);
  return isWord(before) !== isWord(text.codePointAt(index) ?? 0);
};
