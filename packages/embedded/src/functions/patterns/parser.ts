import { notImplemented } from '../../errors';
import { atLastLineEnd, atLineEnd, atLineStart, atTextEnd, atWordBoundary } from './anchors';
import { characterRange, isLineBreak, negate } from './character-sets';
import { Scanner, type Flags } from './scanner';
import { invalidRegex, type ParsedRegex, type RegexNode } from './tree';

const FLAG_NAMES = new Map<string, keyof Flags>([
  ['i', 'caseInsensitive'],
  ['m', 'multiLine'],
  ['s', 'dotAll'],
  ['x', 'freeSpacing'],
]);

const CR_LF: RegexNode = {
  kind: 'sequence',
  items: [0x0d, 0x0a].map((code) => ({ kind: 'character', test: characterRange(code, code, false) })),
};

/** CR LF as one, or else a single character. */
function crLfOr(test: (codePoint: number) => boolean): RegexNode {
  return { kind: 'atomic', body: { kind: 'choice', items: [CR_LF, { kind: 'character', test }] } };
}

const ESCAPED_NODES = new Map<string, RegexNode>([
  ['\\A', { kind: 'start' }],
  ['\\G', { kind: 'previousEnd' }],
  ['\\z', { kind: 'position', test: atTextEnd }],
  ['\\Z', { kind: 'position', test: atLastLineEnd }],
  ['\\b', { kind: 'position', test: atWordBoundary }],
  ['\\B', { kind: 'position', test: (text, index) => !atWordBoundary(text, index) }],
  ['\\R', crLfOr(isLineBreak)],
]);

class Parser {
  readonly #scanner: Scanner;
  readonly #groupNames = new Map<string, number>();
  #groupCount = 0;
  #highestReference = 0;

  constructor(pattern: string, caseInsensitive: boolean) {
    this.#scanner = new Scanner(pattern, { caseInsensitive, multiLine: false, dotAll: false, freeSpacing: false });
  }

  parse(): ParsedRegex {
    const root = this.#choice();
    if (!this.#scanner.done || this.#highestReference > this.#groupCount) throw invalidRegex();
    return { root, groupCount: this.#groupCount, groupNames: this.#groupNames };
  }

  #choice(): RegexNode {
    const first = this.#sequence();
    const items = [first];
    while (this.#scanner.eat('|')) items.push(this.#sequence());
    return items.length === 1 ? first : { kind: 'choice', items };
  }

  #sequence(): RegexNode {
    const scanner = this.#scanner;
    const items: RegexNode[] = [];
    for (;;) {
      scanner.skipSpacing();
      if (scanner.done || scanner.sees('|') || scanner.sees(')')) return { kind: 'sequence', items };
      const flags = scanner.match(/\(\?([a-z-]+)\)/y);
      if (flags) this.#setFlags(flags[1]);
      else if (!scanner.match(/\(\?#[^)]*\)/y)) items.push(this.#quantified(this.#atom()));
    }
  }

  #quantified(body: RegexNode): RegexNode {
    this.#scanner.skipSpacing();
    const quantifier = this.#scanner.match(/(?:([*+?])|\{(\d+)(,?)(\d*)\})([?+]?)/y);
    if (!quantifier) return body;
    const [, symbol, least, comma, most, mode] = quantifier;
    const min = symbol ? Number(symbol === '+') : Number(least);
    const unbounded = symbol ? symbol !== '?' : comma && !most;
    const max = unbounded ? Infinity : symbol ? 1 : Number(most || least);
    if (min > max) throw invalidRegex();
    const repeat: RegexNode = { kind: 'repeat', body, min, max, lazy: mode === '?' };
    return mode === '+' ? { kind: 'atomic', body: repeat } : repeat;
  }

  #atom(): RegexNode {
    const scanner = this.#scanner;
    const { multiLine, dotAll } = scanner.flags;
    if (scanner.match(/[*+?{}]/y)) throw invalidRegex();
    if (scanner.eat('(')) return this.#group();
    if (scanner.eat('^')) return multiLine ? { kind: 'position', test: atLineStart } : { kind: 'start' };
    if (scanner.eat('$')) return { kind: 'position', test: multiLine ? atLineEnd : atLastLineEnd };
    if (scanner.eat('.')) return dotAll ? crLfOr(() => true) : { kind: 'character', test: negate(isLineBreak) };
    if (scanner.sees('\\X')) throw notImplemented('grapheme clusters, \\X, in a regular expression');
    for (const [escape, node] of ESCAPED_NODES) if (scanner.eat(escape)) return node;
    return this.#reference() ?? { kind: 'character', test: scanner.character() };
  }

  #reference(): RegexNode | undefined {
    // A second digit belongs to the number only if there are that many groups.
    const numbered = this.#scanner.match(this.#groupCount > 9 ? /\\([1-9]\d?)/y : /\\([1-9])/y);
    const named = numbered ? null : this.#scanner.match(/\\k<(\w+)>/y);
    if (!numbered && !named) return undefined;
    const group = numbered ? Number(numbered[1]) : (this.#groupNames.get(named?.[1] ?? '') ?? Infinity);
    this.#highestReference = Math.max(this.#highestReference, group);
    return { kind: 'reference', group, caseInsensitive: this.#scanner.flags.caseInsensitive };
  }

  /** What follows `(`. Flags that are set inside a group end with it. */
  #group(): RegexNode {
    const outerFlags = this.#scanner.flags;
    const node = this.#groupContent();
    if (!this.#scanner.eat(')')) throw invalidRegex();
    this.#scanner.flags = outerFlags;
    return node;
  }

  #groupContent(): RegexNode {
    const scanner = this.#scanner;
    const look = scanner.match(/\?(<?)([=!])/y);
    if (look) return { kind: 'look', behind: look[1] === '<', negated: look[2] === '!', body: this.#choice() };
    if (scanner.eat('?>')) return { kind: 'atomic', body: this.#choice() };
    const flags = scanner.match(/\?([a-z-]*):/y);
    if (flags) {
      this.#setFlags(flags[1]);
      return this.#choice();
    }
    const group = ++this.#groupCount;
    const name = scanner.match(/\?<([A-Za-z][A-Za-z\d]*)>/y)?.[1];
    if (name !== undefined) {
      if (this.#groupNames.has(name)) throw invalidRegex();
      this.#groupNames.set(name, group);
    }
    return { kind: 'capture', group, body: this.#choice() };
  }

  #setFlags(letters = ''): void {
    let enable = true;
    for (const letter of letters) {
      const name = FLAG_NAMES.get(letter);
      if (name) this.#scanner.flags = { ...this.#scanner.flags, [name]: enable };
      else if (letter === '-') enable = false;
      else if (letter === 'w' || letter === 'd') throw notImplemented(`the flag (?${letter}) in a regular expression`);
      // ICU takes Java's flag for Unicode case folding, which is always on.
      else if (letter !== 'u') throw invalidRegex();
    }
  }
}

/** Parses a regular expression in ICU's syntax; throws warning 1543 if it is not one. */
export function parseRegex(pattern: string, caseInsensitive: boolean): ParsedRegex {
  return new Parser(pattern, caseInsensitive).parse();
}
