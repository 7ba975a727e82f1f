import { cachePatterns } from './cache';
import { Matcher } from './matcher';
import { parseRegex } from './parser';
import { compileProgram, type Program } from './program';
import { invalidRegex, type ParsedRegex } from './tree';

const REPLACEMENT_TOKEN =
  /\\u([\da-fA-F]{4})|\\U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|\\(.?)|\$\{(\w+)\}|\$(\d*)|[^\\$]+/gs;

/** A regular expression with ICU's syntax and meaning. */
export class Regex {
  readonly #parsed: ParsedRegex;
  readonly #program: Program;

  constructor(pattern: string, caseInsensitive: boolean) {
    this.#parsed = parseRegex(pattern, caseInsensitive);
    this.#program = compileProgram(this.#parsed);
  }

  /** Whether it matches anywhere in the text. */
  test(text: string): boolean {
    return new Matcher(this.#program, text).find();
  }

  /** The first match followed by its groups, or null. */
  groups(text: string): string[] | null {
    const matcher = new Matcher(this.#program, text);
    return matcher.find() ? [matcher.group(0) ?? '', ...this.#captures(matcher)] : null;
  }

  /** The text between the matches, with each match's groups in its place. */
  *split(text: string): Generator<string> {
    const matcher = new Matcher(this.#program, text);
    let from = 0;
    while (from < text.length && matcher.find()) {
      yield text.slice(from, matcher.start);
      yield* this.#captures(matcher);
      from = matcher.end;
    }
    yield text.slice(from);
  }

  /** Replaces every match. In the replacement `$1` and `${name}` are groups, and a backslash escapes. */
  replace(text: string, replacement: string): string {
    const matcher = new Matcher(this.#program, text);
    let parts: (string | number)[] | undefined;
    let result = '';
    let from = 0;
    while (matcher.find()) {
      parts ??= [...replacement.matchAll(REPLACEMENT_TOKEN)].flatMap((token) => this.#replacementParts(token));
      result += text.slice(from, matcher.start);
      result += parts.map((part) => (typeof part === 'string' ? part : (matcher.group(part) ?? ''))).join('');
      from = matcher.end;
    }
    return result + text.slice(from);
  }

  #captures(matcher: Matcher): string[] {
    return Array.from({ length: this.#parsed.groupCount }, (_, index) => matcher.group(index + 1) ?? '');
  }

  /** Literal text, and numbers for groups. */
  #replacementParts([literal, shortHex, longHex, escaped, name, digits]: RegExpMatchArray): (string | number)[] {
    const hex = shortHex ?? longHex;
    if (hex !== undefined) return [String.fromCodePoint(parseInt(hex, 16))];
    if (name !== undefined) {
      const group = this.#parsed.groupNames.get(name);
      if (group === undefined) throw invalidRegex();
      return [group];
    }
    if (digits === undefined) return [escaped ?? literal];
    // The number takes as many digits as still name a group.
    let length = 0;
    while (length < digits.length && Number(digits.slice(0, length + 1)) <= this.#parsed.groupCount) length++;
    if (length === 0) throw invalidRegex();
    return [Number(digits.slice(0, length)), digits.slice(length)];
  }
}

/** The compiled form of a pattern; throws warning 1543 if it is invalid. */
export const compileRegex = cachePatterns((pattern, caseInsensitive) => new Regex(pattern, caseInsensitive));
