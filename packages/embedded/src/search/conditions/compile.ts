import type { ArrayTest, Call, Expression } from '../../aql/syntax/ast';
import { operandsOf } from '../../aql/syntax/walk';
import { ArangoError, badParameter, ErrorNum } from '../../errors';
import { toBool, type Value } from '../../values';
import { requireAnalyzer } from '../analyzers/registry';
import { allOf, anyOf, atLeast, boosted, negated } from '../matching/boolean';
import { constant, EVERYTHING, type Filter } from '../matching/matcher';
import { byNestedObjects } from '../matching/structure';
import { fieldName, ruleAt } from '../store/field-rule';
import { Arguments } from './arguments';
import { compileComparison, compileCountBounds, compileQuantified } from './comparisons';
import { FIELD_FUNCTIONS } from './field-functions';
import { compileGeoComparison, compileGeoFunction } from './geo';
import { compileTarget, compileValue, compileValues, type Condition, type Subject } from './target';

/** A server accepts such a condition, and fails only when it comes to test a document against it. */
const UNANSWERABLE: Filter = () => ({
  ...EVERYTHING,
  test() {
    throw new ArangoError(
      ErrorNum.NOT_IMPLEMENTED,
      'Unable to evaluate the loop variable as part of a SEARCH condition. ' +
        'Compare an attribute path with a value that does not use the variable, or move the condition to a FILTER.',
    );
  },
});

/** Compiles a search condition. In a `FILTER` it gives undefined if the index cannot answer all of it. */
export function compileCondition(node: Expression, subject: Subject): Condition | undefined {
  const condition = compileIndexed(node, subject) ?? compileConstant(node, subject);
  return condition ?? (subject.declaredFields ? undefined : () => UNANSWERABLE);
}

function compileConstant(node: Expression, subject: Subject): Condition | undefined {
  const value = compileValue(node, subject);
  return value && ((row) => constant(toBool(value(row))));
}

function compileIndexed(node: Expression, subject: Subject): Condition | undefined {
  switch (node.kind) {
    case 'logical':
      return combine(operandsOf(node, node.operator), subject, node.operator === 'AND' ? allOf : anyOf);
    case 'unary':
      return node.operator === '!' ? combine([node.operand], subject, ([operand]) => negated(operand!)) : undefined;
    case 'comparison':
      return compileComparison(node, subject) ?? compileGeoComparison(node, subject);
    case 'quantified':
      return compileQuantified(node, subject);
    case 'arrayTest':
      return compileNested(node, subject);
    case 'call':
      return (
        compileContextFunction(node, subject) ??
        compileFieldFunction(node, subject) ??
        compileGeoFunction(node, subject)
      );
    default:
      return undefined;
  }
}

function compileAll(nodes: readonly Expression[], subject: Subject): Condition[] | undefined {
  const conditions = nodes.map((node) => compileCondition(node, subject));
  return conditions.every((condition) => condition !== undefined) ? conditions : undefined;
}

function combine(
  nodes: readonly Expression[],
  subject: Subject,
  join: (filters: Filter[]) => Filter,
): Condition | undefined {
  const conditions = compileAll(nodes, subject);
  return conditions && ((row, analyzer) => join(conditions.map((condition) => condition(row, analyzer))));
}

/** The functions that take conditions and then one value. */
function compileContextFunction({ name, args }: Call, subject: Subject): Condition | undefined {
  if (name !== 'ANALYZER' && name !== 'BOOST' && name !== 'MIN_MATCH') return undefined;
  const conditions = compileAll(args.slice(0, -1), subject);
  const last = compileValue(args.at(-1)!, subject);
  if (!conditions || !last) return undefined;
  return (row, outer) => {
    const setting = new Arguments(name, [last(row)], args.length);
    const analyzer = name === 'ANALYZER' ? requireAnalyzer(subject.host.context.database, setting.string(0)) : outer;
    const filters = conditions.map((condition) => condition(row, analyzer));
    if (name === 'MIN_MATCH') return atLeast(setting.count(0), filters);
    return name === 'BOOST' ? boosted(filters[0]!, setting.number(0)) : filters[0]!;
  };
}

function compileFieldFunction({ name, args }: Call, subject: Subject): Condition | undefined {
  const build = FIELD_FUNCTIONS.get(name);
  if (!build) return undefined;
  const target = compileTarget(args[0], subject);
  if (!target && !subject.declaredFields && (name === 'EXISTS' || name === 'PHRASE')) {
    throw badParameter(`'${name}' AQL function: its first argument must be an attribute path of the loop variable`);
  }
  const values = target && compileValues(args.slice(1), subject);
  // An index cannot ignore case, so in a FILTER that call is left to the ordinary function.
  if (!target || !values || (subject.declaredFields && name === 'LIKE' && args.length > 2)) return undefined;
  const { database } = subject.host.context;
  return (row, analyzer) =>
    build({
      args: new Arguments(name, values(row) as Value[], 2),
      database,
      target: (named) => target.resolve(row, named ?? analyzer),
    });
}

/** `d.items[? quantifier FILTER …]`, where each object has to meet the whole condition. */
function compileNested({ source, element, quantifier, filter }: ArrayTest, subject: Subject): Condition | undefined {
  const target = compileTarget(source, subject);
  const bounds = compileCountBounds(quantifier, subject);
  if (!target?.path || !bounds || !filter) return undefined;
  const { path } = target;
  const condition = compileCondition(filter, {
    ...subject,
    variable: element,
    indexed: [...subject.indexed, element],
    rules: subject.rules?.flatMap((rule) => ruleAt(rule, path)?.nested ?? []),
    prefix: `${target.spelling}[?].`,
  });
  if (!condition) return undefined;
  return (row, analyzer) => {
    const [min, max] = bounds(row);
    const accepts = (passing: number, total: number): boolean =>
      quantifier.kind === 'all' ? passing === total : passing >= min && passing <= max;
    return byNestedObjects(fieldName(path), condition(row, analyzer), accepts);
  };
}
