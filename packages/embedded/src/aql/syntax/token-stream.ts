import { ArangoError, ErrorNum } from '../../errors';
import type { Variable } from './ast';
import { syntaxError, tokenize, type Token } from './lexer';

/** The server's limit on the depth of an expression. */
export const MAX_NESTING = 500;

/** Quoting frees the rest of a variable's name, but not its beginning. */
const VARIABLE_NAME = /^(?:\$?|_+)[A-Za-z]/;

export function tooMuchNesting(): ArangoError {
  return new ArangoError(ErrorNum.QUERY_TOO_MUCH_NESTING, 'too much nesting or too many objects');
}

/** Hands out the variables of one query, each with a slot of its own. */
export class Variables {
  readonly all: Variable[] = [];

  /** Without a name, a variable that no query text can refer to. The server numbers those too. */
  create(name?: string): Variable {
    const slot = this.all.length;
    const variable = { name: name ?? String(slot), slot };
    this.all.push(variable);
    return variable;
  }
}

/** The parser's place in the tokens of a query, and what it has gathered on the way. */
export class TokenStream {
  readonly variables = new Variables();
  readonly bindNames = new Set<string>();
  readonly #source: string;
  readonly #tokens: Token[];
  #position = 0;
  #depth = 0;

  constructor(source: string) {
    this.#source = source;
    this.#tokens = tokenize(source);
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#position + ahead, this.#tokens.length - 1)]!;
  }

  next(): Token {
    const token = this.peek();
    if (token.type === 'bind') this.bindNames.add(token.text);
    this.#position++;
    return token;
  }

  /** The keyword or symbol at that place, or an empty string for any other token. */
  operator(ahead = 0): string {
    const { type, text } = this.peek(ahead);
    return type === 'keyword' || type === 'symbol' ? text : '';
  }

  at(operator: string, ahead = 0): boolean {
    return this.operator(ahead) === operator;
  }

  accept(operator: string): boolean {
    const found = this.at(operator);
    if (found) this.#position++;
    return found;
  }

  expect(operator: string): void {
    if (!this.accept(operator)) throw this.unexpected(operator);
  }

  /** Whether a word that is not reserved, such as `OPTIONS`, stands at that place. */
  atWord(word: string, ahead = 0): boolean {
    const { type, text } = this.peek(ahead);
    return type === 'name' && text.toUpperCase() === word;
  }

  acceptWord(word: string): boolean {
    const found = this.atWord(word);
    if (found) this.#position++;
    return found;
  }

  expectWord(word: string): void {
    if (!this.acceptWord(word)) throw this.unexpected(word);
  }

  expectName(): string {
    if (this.peek().type !== 'name') throw this.unexpected('identifier');
    return this.next().text;
  }

  /** Reads the name of a new variable. */
  declare(): Variable {
    const { type, text } = this.peek();
    if (type === 'name' && !VARIABLE_NAME.test(text)) throw this.error(`variable name '${text}' has an invalid format`);
    return this.variables.create(this.expectName());
  }

  /** One or more items with commas between them. */
  list<Item>(parseItem: () => Item): Item[] {
    const items = [parseItem()];
    while (this.accept(',')) items.push(parseItem());
    return items;
  }

  /** Any number of items up to a closing bracket, which a comma may precede. */
  listUntil<Item>(closing: string, parseItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(closing)) {
      items.push(parseItem());
      if (!this.at(closing) && !this.accept(',')) throw this.unexpected(closing);
    }
    return items;
  }

  /** Runs a step that recurses, refusing a depth that would overflow the stack. */
  nested<Result>(parse: () => Result): Result {
    if (++this.#depth > MAX_NESTING) throw tooMuchNesting();
    const result = parse();
    this.#depth--;
    return result;
  }

  /** The token as it was written. */
  spelling({ start, end }: Token): string {
    return this.#source.slice(start, end);
  }

  error(problem: string): ArangoError {
    return syntaxError(this.#source, this.peek().start, problem);
  }

  unexpected(expected?: string): ArangoError {
    const { type, text } = this.peek();
    const descriptions = {
      keyword: `${text} keyword`,
      symbol: `'${text}'`,
      name: 'identifier',
      string: 'quoted string',
      number: 'number',
      bind: 'bind parameter',
      end: 'end of query string',
    };
    return this.error(`syntax error, unexpected ${descriptions[type]}${expected ? `, expecting ${expected}` : ''}`);
  }
}
