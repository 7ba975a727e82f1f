const SURROGATE = /[\ud800-\udfff]/;

/** The number of UTF-16 units that a code point takes. */
export function widthOf(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}

/** The length in Unicode code points, which is what AQL calls characters. */
export function characterCount(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let index = 0; index < text.length; index += widthOf(text.codePointAt(index) as number)) count++;
  return count;
}

/** `slice`, counting in code points. */
export function sliceCharacters(text: string, start: number, end?: number): string {
  return SURROGATE.test(text) ? [...text].slice(start, end).join('') : text.slice(start, end);
}
