export interface TextSegment {
  readonly text: string;
  readonly start: number;
  readonly isWord: boolean;
}

/** `Intl.Segmenter` takes time quadratic in the length of its input, so it sees more than this only for one long word. */
const WINDOW = 256;
const RUNS = /[ \t\r\n]+|[^ \t\r\n]+/g;
const PLAIN_WORD = /^[A-Za-z0-9]+$/;

/** Cuts text at the word boundaries of Unicode Annex 29. The segments between words are kept too. */
export function wordSplitter(localeTag: string): (text: string) => TextSegment[] {
  let segmenter: Intl.Segmenter | undefined;

  function splitRun(run: string, start: number, segments: TextSegment[]): void {
    segmenter ??= new Intl.Segmenter(localeTag, { granularity: 'word' });
    for (let offset = 0, size = WINDOW; offset < run.length;) {
      const parts: Intl.SegmentData[] = [];
      for (const part of segmenter.segment(run.slice(offset, offset + size))) if (parts.push(part) > WINDOW) break;
      const reachesEnd = offset + size >= run.length && parts.length <= WINDOW;
      // The last two may be the beginning of a word that the window cut short, as in `can'|t`.
      const complete = reachesEnd ? parts : parts.slice(0, -2);
      size = complete.length === 0 ? size * 2 : WINDOW;
      for (const { segment, isWordLike } of complete) {
        segments.push({ text: segment, start: start + offset, isWord: isWordLike === true });
        offset += segment.length;
      }
    }
  }

  return (text) => {
    const segments: TextSegment[] = [];
    let start = 0;
    for (const run of text.match(RUNS) ?? []) {
      if (run === ' ' || PLAIN_WORD.test(run)) segments.push({ text: run, start, isWord: run !== ' ' });
      else splitRun(run, start, segments);
      start += run.length;
    }
    return segments;
  };
}
