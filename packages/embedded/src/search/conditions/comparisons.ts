import type { ComparisonOperator, ExpressionOf, Quantifier } from '../../aql/syntax/ast';
import { badParameter } from '../../errors';
import { toInteger, typeName, type Value } from '../../values';
import { allOf, anyOf, atLeast, negated } from '../matching/boolean';
import { constant, type Filter } from '../matching/matcher';
import { between, exactly, type TermBound, type TermSelector } from '../matching/selectors';
import { byTerms } from '../matching/terms';
import type { Row } from '../source';
import { scalarTerm } from '../store/analyze-document';
import { Kind, type Term } from '../store/field';
import { compileTarget, compileValue, compileValues, type Condition, type Subject, type Target } from './target';

/** For `value op d.a`, the operator of `d.a op value`. Between a value and an attribute, `IN` is equality. */
export const MIRRORED: Record<ComparisonOperator, ComparisonOperator> = {
  '==': '==',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  IN: '==',
  'NOT IN': '!=',
};

const OPPOSITE: Record<ComparisonOperator, ComparisonOperator> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  IN: 'NOT IN',
  'NOT IN': 'IN',
};

/** Each type is a field of its own, so no comparison reaches across types. */
function termOf(target: Target, value: Value): { kind: string; term: Term } {
  if (typeof value === 'string') return { kind: target.analyzer.name, term: value };
  if (value === null || typeof value !== 'object') return scalarTerm(value);
  throw badParameter(`a search condition cannot compare '${target.name}' with a value of type ${typeName(value)}`);
}

function select(target: Target, kind: string, selector: TermSelector): Filter {
  const { name, absentIsNull } = target;
  // The terms of a geo analyzer are cells, which no string compares with.
  if (!Object.values<string>(Kind).includes(kind) && target.analyzer.tokenizer.readShape) return constant(false);
  const stored = byTerms({ name, kind }, selector);
  return kind === Kind.null && absentIsNull ? anyOf([stored, byTerms({ name, kind: Kind.absent }, selector)]) : stored;
}

function equalToAny(target: Target, values: Value): Filter {
  if (!Array.isArray(values)) throw badParameter(`the right side of IN in a search condition must be an array`);
  const byKind = new Map<string, Term[]>();
  for (const value of values) {
    const { kind, term } = termOf(target, value);
    if (!byKind.get(kind)?.push(term)) byKind.set(kind, [term]);
  }
  return anyOf(Array.from(byKind, ([kind, terms]) => select(target, kind, exactly(terms))));
}

export function inRange(target: Target, low: Value, high: Value, includeLow: boolean, includeHigh: boolean): Filter {
  const [lower, upper] = [termOf(target, low), termOf(target, high)];
  if (lower.kind !== upper.kind) {
    throw badParameter(`the bounds of a range must have one type, not ${typeName(low)} and ${typeName(high)}`);
  }
  return select(target, lower.kind, between({ ...lower, inclusive: includeLow }, { ...upper, inclusive: includeHigh }));
}

function comparison(target: Target, operator: ComparisonOperator, value: Value): Filter {
  if (operator === '!=' || operator === 'NOT IN') return negated(comparison(target, OPPOSITE[operator], value));
  if (operator === 'IN') return equalToAny(target, value);
  const { kind, term } = termOf(target, value);
  if (operator === '==') return select(target, kind, exactly([term]));
  const bound: TermBound = { term, inclusive: operator.endsWith('=') };
  return select(target, kind, operator.startsWith('>') ? between(bound, undefined) : between(undefined, bound));
}

export function compileComparison(node: ExpressionOf<'comparison'>, subject: Subject): Condition | undefined {
  const { operator, left, right } = node;
  const isMembership = operator === 'IN' || operator === 'NOT IN';
  const onLeft = compileTarget(left, subject);
  if (onLeft && isMembership && right.kind === 'range') {
    const bounds = compileValues([right.from, right.to], subject);
    if (!bounds) return undefined;
    return (row, analyzer) => {
      const [low, high] = (bounds(row) as Value[]).map(toInteger) as [number, number];
      const interval = inRange(onLeft.resolve(row, analyzer), low, high, true, true);
      return operator === 'IN' ? interval : negated(interval);
    };
  }
  const target = onLeft ?? (isMembership ? undefined : compileTarget(right, subject));
  const value = target && compileValue(onLeft ? right : left, subject);
  if (!target || !value) return undefined;
  return (row, analyzer) =>
    comparison(target.resolve(row, analyzer), onLeft ? operator : MIRRORED[operator], value(row));
}

/** The least and the greatest number that `AT LEAST (n)`, `[? n]` or `[? m..n]` allows. */
export function compileCountBounds(
  quantifier: Quantifier,
  subject: Subject,
): ((row: Row) => [min: number, max: number]) | undefined {
  const written = quantifier.kind === 'atLeast' ? [quantifier.count] : [];
  const counts = compileValues(quantifier.kind === 'between' ? [quantifier.min, quantifier.max] : written, subject);
  if (!counts) return undefined;
  return (row) => {
    const [min = quantifier.kind === 'none' ? 0 : 1, max = quantifier.kind === 'none' ? 0 : Infinity] = counts(
      row,
    ) as Value[];
    if (typeof min !== 'number' || typeof max !== 'number' || min < 0) {
      throw badParameter('the quantifier of a search condition must be a number that is not negative');
    }
    return [Math.trunc(min), Math.trunc(max)];
  };
}

/** `values ALL == d.a` and its like. `NONE <` is `ALL >=`, so it too needs the attribute to be there. */
export function compileQuantified(node: ExpressionOf<'quantified'>, subject: Subject): Condition | undefined {
  const { quantifier } = node;
  const target = compileTarget(node.right, subject);
  const values = target && compileValue(node.left, subject);
  const bounds = compileCountBounds(quantifier, subject);
  if (!target || !values || !bounds) return undefined;
  const operator = MIRRORED[quantifier.kind === 'none' ? OPPOSITE[node.operator] : node.operator];
  return (row, analyzer) => {
    const list = values(row);
    if (!Array.isArray(list)) throw badParameter('the left side of an array comparison must be an array');
    const resolved = target.resolve(row, analyzer);
    if (quantifier.kind === 'any' && operator === '==') return equalToAny(resolved, list);
    const filters = list.map((value) => comparison(resolved, operator, value));
    return quantifier.kind === 'all' || quantifier.kind === 'none' ? allOf(filters) : atLeast(bounds(row)[0], filters);
  };
}
