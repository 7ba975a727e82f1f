/** `Intl.Segmenter` takes quadratic time in the length of its text on some versions of Node. */
const CHUNK = 256;
/** Below U+0300 nothing combines, but for a carriage return with its line feed. */
const MAY_COMBINE = /\r|[\u0300-\uffff]/;

let segmenter: Intl.Segmenter | undefined;

/** The number of characters as a reader counts them. Counting may stop once it is past `limit`. */
export function countGraphemes(text: string, limit: number): number {
  if (!MAY_COMBINE.test(text)) return text.length;
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  let count = 0;
  for (let start = 0, size = CHUNK; start < text.length && count <= limit;) {
    // A chunk ends on a whole code point. Its last grapheme may go on, so the next chunk begins with it.
    const end = start + size + (text.codePointAt(start + size - 1)! > 0xffff ? 1 : 0);
    let last = 0;
    let complete = 0;
    for (const { index } of segmenter.segment(text.slice(start, end))) {
      if (index > 0) complete++;
      last = index;
      if (last >= CHUNK) break;
    }
    if (end >= text.length && last < CHUNK) return count + complete + 1;
    count += complete;
    start += last;
    size = last === 0 ? size * 2 : CHUNK;
  }
  return count;
}
