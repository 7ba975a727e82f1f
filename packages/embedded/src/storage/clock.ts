const DIGITS = '-_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const COUNTS_PER_MILLISECOND = 2 ** 18;

function encode(number: number, width: number): string {
  let text = '';
  for (let rest = number; text.length < width; rest = Math.floor(rest / 64)) text = DIGITS[rest % 64] + text;
  return text;
}

/** The source of an engine's ids and revisions, none of which ever repeats. */
export class Clock {
  #tick = 100;
  #millisecond = 0;
  #count = 0;
  #prefix = '';

  /** The next of the ascending numbers that ids and generated keys are made from. */
  tick(): number {
    return ++this.#tick;
  }

  /** A `_rev` in the server's format, which `DECODE_REV` reads: the time, then a 20-bit count. */
  revision(): string {
    const now = Date.now();
    if (now > this.#millisecond || ++this.#count === COUNTS_PER_MILLISECOND) {
      this.#millisecond = Math.max(now, this.#millisecond + 1);
      this.#count = 0;
      this.#prefix = encode(this.#millisecond * 4, 8);
    }
    return this.#prefix + encode(this.#count, 3);
  }
}
