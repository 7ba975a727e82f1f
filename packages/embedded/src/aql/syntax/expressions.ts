import type { ArithmeticOperator, ComparisonOperator, Expression, Quantifier } from './ast';
import { parseOperand } from './operands';
import type { TokenStream } from './token-stream';
import { not } from './walk';

const Power = {
  ternary: 1,
  or: 2,
  and: 3,
  quantifier: 4,
  atLeast: 5,
  equality: 6,
  membership: 7,
  order: 8,
  range: 9,
  sum: 10,
  product: 11,
  unary: 12,
} as const;

const COMPARISON_POWERS = new Map<string, number>([
  ['==', Power.equality],
  ['!=', Power.equality],
  ['IN', Power.membership],
  ['NOT IN', Power.membership],
  ...['<', '<=', '>', '>='].map((operator) => [operator, Power.order] as const),
]);

const BINARY_POWERS = new Map<string, number>([
  ...COMPARISON_POWERS,
  ...['OR', '||'].map((operator) => [operator, Power.or] as const),
  ...['AND', '&&'].map((operator) => [operator, Power.and] as const),
  ...['LIKE', '=~', '!~'].map((operator) => [operator, Power.equality] as const),
  // In the server's grammar these begin with the unary NOT, and take their left operand as tightly as it does.
  ...['NOT LIKE', 'NOT =~', 'NOT !~'].map((operator) => [operator, Power.unary] as const),
  ['..', Power.range],
  ...['+', '-'].map((operator) => [operator, Power.sum] as const),
  ...['*', '/', '%'].map((operator) => [operator, Power.product] as const),
]);

const QUANTIFIERS = new Map<string, Quantifier>([
  ['ALL', { kind: 'all' }],
  ['ANY', { kind: 'any' }],
  ['NONE', { kind: 'none' }],
]);

export function parseExpression(tokens: TokenStream): Expression {
  return parseAbove(tokens, 0, false);
}

/**
 * The expression of a write, which an `IN` ends. That holds only at the top level: as on the server, the right side
 * of `a OR b IN coll` takes the `IN` for itself.
 */
export function parseExpressionBeforeIn(tokens: TokenStream): Expression {
  return parseAbove(tokens, 0, true);
}

/** `ALL`, `ANY`, `NONE` or `AT LEAST (n)`, if one stands here. */
export function parseQuantifier(tokens: TokenStream): Quantifier | undefined {
  const simple = QUANTIFIERS.get(tokens.operator());
  if (simple) {
    tokens.next();
    return simple;
  }
  if (!atAtLeast(tokens)) return undefined;
  tokens.next();
  tokens.next();
  tokens.expect('(');
  const count = parseExpression(tokens);
  tokens.expect(')');
  return { kind: 'atLeast', count };
}

function atAtLeast(tokens: TokenStream): boolean {
  return tokens.atWord('AT') && tokens.atWord('LEAST', 1);
}

/** The binary operator at that place, with `NOT` and the token after it as one. */
function operatorAt(tokens: TokenStream, ahead = 0): string {
  const first = tokens.operator(ahead);
  return first === 'NOT' || first === '!' ? `NOT ${tokens.operator(ahead + 1)}` : first;
}

function takeOperator(tokens: TokenStream): string {
  const operator = operatorAt(tokens);
  if (operator.startsWith('NOT ')) tokens.next();
  tokens.next();
  return operator;
}

/** Whether `IN name` is the target of a write. If more than `OPTIONS` or a statement follows, it is an operator. */
function atWriteTarget(tokens: TokenStream): boolean {
  if (!tokens.at('IN') || !['name', 'bind', 'string'].includes(tokens.peek(1).type)) return false;
  const after = operatorAt(tokens, 2);
  return !BINARY_POWERS.has(after) && !['?', '.', '[', '(', '::', 'INTO', 'WITH'].includes(after);
}

function parseAbove(tokens: TokenStream, floor: number, stopAtTarget: boolean): Expression {
  return tokens.nested(() => {
    let left = parseUnary(tokens);
    while (powerAhead(tokens) > floor && !(stopAtTarget && atWriteTarget(tokens))) left = parseInfix(tokens, left);
    return left;
  });
}

function parseUnary(tokens: TokenStream): Expression {
  const written = tokens.operator();
  const operator = written === 'NOT' ? '!' : written;
  if (operator !== '!' && operator !== '+' && operator !== '-') return parseOperand(tokens);
  tokens.next();
  return { kind: 'unary', operator, operand: parseAbove(tokens, Power.unary, false) };
}

function powerAhead(tokens: TokenStream): number {
  if (tokens.at('?')) return Power.ternary;
  if (atAtLeast(tokens)) return Power.atLeast;
  // Without a comparison after it, ANY is the direction of a traversal.
  if (QUANTIFIERS.has(tokens.operator())) return COMPARISON_POWERS.has(operatorAt(tokens, 1)) ? Power.quantifier : 0;
  return BINARY_POWERS.get(operatorAt(tokens)) ?? 0;
}

function parseInfix(tokens: TokenStream, left: Expression): Expression {
  if (tokens.accept('?')) {
    const consequent = tokens.at(':') ? undefined : parseExpression(tokens);
    tokens.expect(':');
    return { kind: 'ternary', condition: left, consequent, alternative: parseExpression(tokens) };
  }
  const quantifier = parseQuantifier(tokens);
  if (quantifier) {
    const power = COMPARISON_POWERS.get(operatorAt(tokens));
    if (!power) throw tokens.unexpected('a comparison operator');
    const operator = takeOperator(tokens) as ComparisonOperator;
    return { kind: 'quantified', quantifier, operator, left, right: parseAbove(tokens, power, false) };
  }
  const operator = takeOperator(tokens);
  const power = BINARY_POWERS.get(operator)!;
  return binary(operator, left, parseAbove(tokens, power === Power.unary ? Power.equality : power, false));
}

function binary(operator: string, left: Expression, right: Expression): Expression {
  if (COMPARISON_POWERS.has(operator)) {
    return { kind: 'comparison', operator: operator as ComparisonOperator, left, right };
  }
  const call = (name: string): Expression => ({ kind: 'call', name, args: [left, right] });
  switch (operator) {
    case 'OR':
    case '||':
      return { kind: 'logical', operator: 'OR', left, right };
    case 'AND':
    case '&&':
      return { kind: 'logical', operator: 'AND', left, right };
    case '..':
      return { kind: 'range', from: left, to: right };
    case 'LIKE':
      return call('LIKE');
    case 'NOT LIKE':
      return not(call('LIKE'));
    case '=~':
    case 'NOT !~':
      return call('REGEX_TEST');
    case '!~':
    case 'NOT =~':
      return not(call('REGEX_TEST'));
    default:
      return { kind: 'arithmetic', operator: operator as ArithmeticOperator, left, right };
  }
}
