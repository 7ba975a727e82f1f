import type { ExprNode, OperationNode } from '../../tree/nodes';
import { allOf, anyOf, type Aql, binary, call, literal, TRUE } from '../aql';
import { planComparand, planExpr } from '../expressions';
import type { Scope } from '../plan';
import { condition, coreOf, derivedFrom, INTEGER, type Planned, requireKind, strictly, TEXT } from '../typing';
import { bindText, escapeLike, isGiven } from '../values';
import type { OperatorPlanner } from '.';
import { isPresent } from './comparisons';

/** The `LIKE` pattern for each way of matching text. */
export const PATTERNS = {
  like: (pattern: string): string => pattern,
  startsWith: (text: string): string => `${escapeLike(text)}%`,
  endsWith: (text: string): string => `%${escapeLike(text)}`,
  contains: (text: string): string => `%${escapeLike(text)}%`,
};

function planText(node: ExprNode, operator: string, scope: Scope): Planned {
  const text = planExpr(node, scope);
  requireKind(text, ['string', 'date'], operator);
  return text;
}

/** AQL takes null for empty text, so a missing value is ruled out first. */
function textTest(
  { operator, operands: [subject, other], options }: OperationNode,
  scope: Scope,
  test: (text: Aql, other: Aql, ignoreCase: boolean) => Aql,
  change?: (text: string) => string,
): Planned {
  const text = planText(subject!, operator, scope);
  const needle: Planned = isGiven(other!)
    ? { aql: bindText(other, text.typing, change), typing: TEXT, notNull: true }
    : planText(other!, operator, scope);
  const matches = test(coreOf(text), coreOf(needle), options?.ignoreCase === true);
  return condition(allOf([...isPresent(text), ...isPresent(needle), matches]));
}

const like = (text: Aql, pattern: Aql, ignoreCase: boolean): Aql =>
  ignoreCase ? call('LIKE', text, pattern, TRUE) : binary(text, 'LIKE', pattern);

const folded =
  (test: (text: Aql, other: Aql) => Aql) =>
  (text: Aql, other: Aql, ignoreCase: boolean): Aql =>
    ignoreCase ? test(call('LOWER', text), call('LOWER', other)) : test(text, other);

/** A value becomes a pattern, whose prefix an index can serve. */
function affix(end: 'LEFT' | 'RIGHT', pattern: (text: string) => string): OperatorPlanner {
  const compare = folded((text, other) => binary(call(end, text, call('CHAR_LENGTH', other)), '==', other));
  return (node, scope) =>
    isGiven(node.operands[1]!) ? textTest(node, scope, like, pattern) : textTest(node, scope, compare);
}

function transform(name: string): OperatorPlanner {
  return ({ operator, operands: [subject, ...numbers] }, scope) => {
    const operands = [planText(subject!, operator, scope), ...numbers.map((it) => planComparand(it, INTEGER, scope))];
    return strictly(operands, TEXT, (...cores) => call(name, ...cores));
  };
}

const contains = folded((text, other) => anyOf([binary(other, '==', literal('')), call('CONTAINS', text, other)]));

export const textOperators = {
  like: (node, scope) => textTest(node, scope, like),
  startsWith: affix('LEFT', PATTERNS.startsWith),
  endsWith: affix('RIGHT', PATTERNS.endsWith),
  contains: (node, scope) => textTest(node, scope, contains),
  regex: (node, scope) =>
    textTest(node, scope, (text, pattern, ignoreCase) => call('REGEX_TEST', text, pattern, literal(ignoreCase))),
  lower: transform('LOWER'),
  upper: transform('UPPER'),
  trim: transform('TRIM'),
  substring: transform('SUBSTRING'),
  concat({ operands }, scope) {
    const parts = operands.map((operand) => planExpr(operand, scope));
    return { aql: call('CONCAT', ...parts.map(({ aql }) => aql)), typing: derivedFrom(TEXT, parts), notNull: true };
  },
} satisfies Record<string, OperatorPlanner>;
