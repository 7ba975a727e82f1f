import { notImplemented } from '../../errors';
import { widthOf } from '../text/characters';
import { characterRange, escapeClass, memoized, negate, propertySet } from './character-sets';
import { invalidRegex, type CharacterTest } from './tree';

const CONTROL_ESCAPES = new Map(Object.entries({ a: 0x07, e: 0x1b, f: 0x0c, n: 0x0a, r: 0x0d, t: 0x09 }));
const HEX_ESCAPE = /x\{([\da-fA-F]{1,7})\}|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})/y;
const SURROGATE_PAIR_ESCAPE = /u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y;

export interface Flags {
  readonly caseInsensitive: boolean;
  readonly multiLine: boolean;
  readonly dotAll: boolean;
  readonly freeSpacing: boolean;
}

/** Rewrites `\Q…\E` as escaped characters, so that nothing else has to know about quoting. */
function expandQuotes(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted: string | undefined) =>
    quoted === undefined
      ? whole
      : quoted.replace(/./gsu, (character) => `\\x{${character.codePointAt(0)?.toString(16)}}`),
  );
}

/** Reads the parts of an ICU pattern that stand for one character: literals, escapes and `[sets]`. */
export class Scanner {
  readonly #pattern: string;
  #index = 0;

  constructor(
    pattern: string,
    public flags: Flags,
  ) {
    this.#pattern = expandQuotes(pattern);
  }

  get done(): boolean {
    return this.#index >= this.#pattern.length;
  }

  sees(text: string): boolean {
    return this.#pattern.startsWith(text, this.#index);
  }

  eat(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.#index += text.length;
    return seen;
  }

  /** @param token A sticky expression. */
  match(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#index;
    const match = token.exec(this.#pattern);
    if (match) this.#index += match[0].length;
    return match;
  }

  skipSpacing(): void {
    if (this.flags.freeSpacing) while (this.match(/\s+|#.*/y));
  }

  /** A literal, an escape or a set. */
  character(): CharacterTest {
    const member = this.#member();
    return typeof member === 'number' ? characterRange(member, member, this.flags.caseInsensitive) : member;
  }

  /** The code point of a single character, or else the test of a class. */
  #member(): number | CharacterTest {
    const posix = this.match(/\[:(\^?)([\w =]+):\]/y);
    if (posix) return this.#property(posix[2], posix[1] === '^');
    if (this.eat('[')) return memoized(this.#set());
    return this.eat('\\') ? this.#escape() : this.#codePoint();
  }

  #codePoint(): number {
    const codePoint = this.#pattern.codePointAt(this.#index);
    if (codePoint === undefined) throw invalidRegex();
    this.#index += widthOf(codePoint);
    return codePoint;
  }

  #property(name: string | undefined, negated: boolean): CharacterTest {
    const test = propertySet(name ?? '', this.flags.caseInsensitive);
    return negated ? negate(test) : test;
  }

  #escape(): number | CharacterTest {
    const property = this.match(/([pP])\{([^}]*)\}/y);
    if (property) return this.#property(property[2], property[1] === 'P');
    const numeric = this.#numericEscape();
    if (numeric !== undefined) return numeric;
    if (this.sees('N{')) throw notImplemented('characters by name, \\N{…}, in a regular expression');
    const codePoint = this.#codePoint();
    const letter = String.fromCodePoint(codePoint);
    if ('pPNxuUk0'.includes(letter)) throw invalidRegex();
    if (letter === 'c') return this.#codePoint() & 0x1f;
    return CONTROL_ESCAPES.get(letter) ?? escapeClass(letter) ?? codePoint;
  }

  #numericEscape(): number | undefined {
    const octal = this.match(/0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal) return parseInt(octal[0], 8);
    const pair = this.match(SURROGATE_PAIR_ESCAPE);
    if (pair) return String.fromCharCode(...pair.slice(1).map((unit) => parseInt(unit, 16))).codePointAt(0);
    const hex = this.match(HEX_ESCAPE);
    if (!hex) return undefined;
    const codePoint = parseInt(hex.slice(1).join(''), 16);
    if (codePoint > 0x10ffff) throw invalidRegex();
    return codePoint;
  }

  /** What follows `[`: unions, which `&&` intersects and `--` subtracts from left to right. */
  #set(): CharacterTest {
    const negated = this.eat('^');
    let test = this.#union();
    while (!this.eat(']')) {
      const left = test;
      const right = this.match(/&&?|--?/y)?.[0].startsWith('&') ? this.#union() : negate(this.#union());
      test = (codePoint) => left(codePoint) && right(codePoint);
    }
    return negated ? negate(test) : test;
  }

  /** At least one member, which is why a `]` right after the `[` is a literal. */
  #union(): CharacterTest {
    const tests: CharacterTest[] = [];
    for (let ended = false; !ended;) {
      this.skipSpacing();
      const member = this.#member();
      tests.push(typeof member === 'number' ? this.#rangeFrom(member) : member);
      this.skipSpacing();
      const singleOperator = typeof member !== 'number' && (this.sees('-[') || this.sees('&['));
      ended = singleOperator || this.sees(']') || this.sees('&&') || this.sees('--');
    }
    return (codePoint) => tests.some((test) => test(codePoint));
  }

  #rangeFrom(first: number): CharacterTest {
    const last = this.match(/-(?![-[\]])/y) ? this.#member() : first;
    if (typeof last !== 'number') throw invalidRegex();
    return characterRange(first, last, this.flags.caseInsensitive);
  }
}
