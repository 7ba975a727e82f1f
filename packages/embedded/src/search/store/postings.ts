/** What a search for the next document gives when there is none. */
export const END = Infinity;

/** Pairs of a document id and a number, such as a position, in the order of the ids. It only ever grows. */
export class Postings {
  /** How many of the listed documents have not been removed. */
  documentCount = 1;
  /** Flat, since a list for each document would take several times the memory. */
  readonly #pairs: number[];

  constructor(id: number, value: number) {
    this.#pairs = [id, value];
  }

  add(id: number, value: number): void {
    if (this.#pairs.at(-2) !== id) this.documentCount++;
    this.#pairs.push(id, value);
  }

  /** The first listed id from `from` on. */
  seek(from: number): number {
    return this.#pairs[this.#firstPair(from)] ?? END;
  }

  has(id: number): boolean {
    return this.seek(id) === id;
  }

  valuesOf(id: number): number[] {
    const values: number[] = [];
    for (let at = this.#firstPair(id); this.#pairs[at] === id; at += 2) values.push(this.#pairs[at + 1]!);
    return values;
  }

  forEachId(visit: (id: number) => void): void {
    for (let at = 0; at < this.#pairs.length; at += 2) {
      if (at === 0 || this.#pairs[at] !== this.#pairs[at - 2]) visit(this.#pairs[at]!);
    }
  }

  #firstPair(from: number): number {
    return 2 * firstIndex(this.#pairs.length / 2, (pair) => this.#pairs[2 * pair]! >= from);
  }
}

/** Binary search: the first index below `length` at which `isReached` turns true, or else `length`. */
export function firstIndex(length: number, isReached: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isReached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
