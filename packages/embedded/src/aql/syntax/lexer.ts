import { ArangoError, ErrorNum } from '../../errors';

export type TokenType = 'keyword' | 'name' | 'string' | 'number' | 'bind' | 'symbol' | 'end';

export interface Token {
  readonly type: TokenType;
  /** A keyword in upper case, a name or string without quotes and escapes, a bind parameter without its first `@`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const KEYWORDS = new Set(
  `AGGREGATE ALL ALL_SHORTEST_PATHS AND ANY ASC COLLECT DESC DISTINCT FALSE FILTER FOR GRAPH IN INBOUND INSERT INTO
  K_PATHS K_SHORTEST_PATHS LET LIKE LIMIT NONE NOT NULL OR OUTBOUND REMOVE REPLACE RETURN SHORTEST_PATH SORT TRUE UPDATE
  UPSERT WINDOW WITH`.split(/\s+/),
);

const MAX_TOKENS = 1_000_000;
const WORD = /(?:\$?|_+)[A-Za-z][A-Za-z0-9_]*/y;
const BIND = /@@?_*[A-Za-z0-9][A-Za-z0-9_]*/y;
const NUMBER = /0[xX][0-9a-fA-F]+|0[bB][01]+|(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const SYMBOL = /=~|!~|==|!=|>=|<=|&&|\|\||::|\.\.|[-+*/%?:,.(){}[\]<>=!]/y;
const BLANK = /[ \t\r\n]+|\/\/[^\n]*/y;
const UNICODE_ESCAPE = /^u[0-9a-fA-F]{4}$/;

const QUOTES = new Map<string, TokenType>([
  ['"', 'string'],
  ["'", 'string'],
  ['`', 'name'],
  ['´', 'name'],
]);
const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** Error 1501, pointing at a place in the query as the server does. */
export function syntaxError(source: string, offset: number, problem: string): ArangoError {
  const before = source.slice(0, offset);
  const line = before.length - before.replaceAll('\n', '').length + 1;
  const column = offset - before.lastIndexOf('\n');
  const excerpt = source.slice(offset, offset + 32) + (source.length > offset + 32 ? '...' : '');
  return new ArangoError(ErrorNum.QUERY_PARSE, `${problem} near '${excerpt}' at position ${line}:${column}`);
}

/** Splits a query into tokens, the last of which has the type `end`. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let offset = skipBlanks(source, 0);
  while (offset < source.length) {
    const token = readToken(source, offset);
    if (tokens.push(token) > MAX_TOKENS) {
      const message = `the query has more than ${MAX_TOKENS} tokens; pass data in bind parameters`;
      throw new ArangoError(ErrorNum.QUERY_TOO_MUCH_NESTING, message);
    }
    offset = skipBlanks(source, token.end);
  }
  tokens.push({ type: 'end', text: '', start: offset, end: offset });
  return tokens;
}

function matchAt(pattern: RegExp, source: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.test(source) ? source.slice(offset, pattern.lastIndex) : undefined;
}

function skipBlanks(source: string, start: number): number {
  let offset = start;
  for (;;) {
    if (source.startsWith('/*', offset)) {
      const close = source.indexOf('*/', offset + 2);
      if (close < 0) throw syntaxError(source, offset, 'syntax error, unexpected unterminated multi-line comment');
      offset = close + 2;
      continue;
    }
    const blank = matchAt(BLANK, source, offset);
    if (!blank) return offset;
    offset += blank.length;
  }
}

function readToken(source: string, start: number): Token {
  const quoted = QUOTES.get(source.charAt(start));
  if (quoted) return readQuoted(source, start, quoted);

  const word = matchAt(WORD, source, start);
  if (word) {
    const upper = word.toUpperCase();
    const end = start + word.length;
    return KEYWORDS.has(upper)
      ? { type: 'keyword', text: upper, start, end }
      : { type: 'name', text: word, start, end };
  }
  const number = matchAt(NUMBER, source, start);
  if (number) return { type: 'number', text: number, start, end: start + number.length };
  const symbol = matchAt(SYMBOL, source, start);
  if (symbol) return { type: 'symbol', text: symbol, start, end: start + symbol.length };
  const bind = matchAt(BIND, source, start);
  if (bind) return { type: 'bind', text: bind.slice(1), start, end: start + bind.length };
  throw syntaxError(source, start, 'syntax error, unexpected character');
}

function readQuoted(source: string, start: number, type: TokenType): Token {
  const quote = source.charAt(start);
  let text = '';
  let plainFrom = start + 1;
  for (let offset = plainFrom; offset < source.length; offset++) {
    const character = source.charAt(offset);
    if (character === quote) return { type, text: text + source.slice(plainFrom, offset), start, end: offset + 1 };
    if (character !== '\\') continue;

    text += source.slice(plainFrom, offset);
    const escape = source.slice(offset + 1, offset + 6);
    if (UNICODE_ESCAPE.test(escape)) {
      text += String.fromCharCode(parseInt(escape.slice(1), 16));
      offset += escape.length;
    } else {
      const escaped = source.charAt(++offset);
      text += ESCAPES[escaped] ?? escaped;
    }
    plainFrom = offset + 1;
  }
  const what = type === 'string' ? 'string literal' : 'identifier';
  throw syntaxError(source, start, `syntax error, unexpected unterminated ${what}`);
}
