import type { ExprNode, FieldNode, OperationNode, Operator } from '../tree/nodes';
import { describeNode, sameNode } from '../tree/walk';
import type { Check, CheckContext } from './check';
import {
  type CheckOptions,
  conditionOf,
  conjunctsOf,
  defineCheck,
  fieldInfoOf,
  implies,
  isOperation,
  operationsOf,
  spell,
  start,
} from './inspect';

const COMPARISONS: Operator[] = ['eq', 'ne', 'lt', 'lte', 'gt', 'gte', 'between'];

/** Refuses a read whose callback built a condition and left it out, as `a && b` does. Bulk writes always do. */
export function droppedConditions(options: CheckOptions = {}): Check {
  return defineCheck('droppedConditions', options, (query) => {
    if (!query.dropsCondition) return undefined;
    return {
      problem: 'A callback built a condition and left it out, as "a && b" does with a.',
      better: `${start(query)}.where((row) => and(a, b))`,
    };
  });
}

function valuesOf({ operator, operands }: OperationNode): unknown[] | undefined {
  const values = operands.slice(1).map((node) => (node.kind === 'value' ? node.value : undefined));
  if (values.includes(undefined)) return undefined;
  return operator === 'in' || operator === 'notIn' || operator === 'hasAny' ? (values[0] as unknown[]) : values;
}

/** Refuses a filter that needs a match in an empty list. */
export function emptyInPredicates(options: CheckOptions = {}): Check {
  const isEmptyIn = (node: ExprNode): boolean => isOperation(node, 'in', 'hasAny') && valuesOf(node)?.length === 0;
  return defineCheck('emptyInPredicates', options, (query) => {
    if (!implies(conditionOf(query), isEmptyIn)) return undefined;
    return {
      problem: 'The filter looks for a value in an empty list, so nothing can match.',
      better: `values.length === 0 ? [] : await repo.all(${start(query)}.where((row) => row.field.in(values)))`,
    };
  });
}

const isQuantity = (value: unknown): boolean =>
  typeof value === 'number' || Object.prototype.toString.call(value) === '[object Date]';

/** False only where it is certain that a value fails the test. Text has a collation that is not known here. */
function mayPass(value: unknown, test: OperationNode): boolean {
  const others = valuesOf(test);
  if (test.operator === 'isNull') return false;
  if (!others || others.some((other) => typeof other !== typeof value)) return true;
  const isListed = (): boolean => others.some((other) => sameNode(other, value));
  if (test.operator === 'eq' || test.operator === 'in')
    return isListed() || (typeof value === 'object' && !isQuantity(value));
  if (test.operator === 'ne' || test.operator === 'notIn') return !isListed();
  if (!isQuantity(value)) return true;
  const [number, low, high] = [value, ...others].map(Number) as [number, number, number];
  const results = {
    lt: number < low,
    lte: number <= low,
    gt: number > low,
    gte: number >= low,
    between: number >= low && number <= high,
  };
  return results[test.operator as keyof typeof results] ?? true;
}

function contradict(tests: OperationNode[]): boolean {
  const operators = tests.map((test) => test.operator);
  if (operators.includes('isNull')) return operators.some((it) => !['isNull', 'ne', 'notIn'].includes(it));
  const candidates = tests
    .flatMap((test) => (test.operator === 'eq' || test.operator === 'in' ? [valuesOf(test)] : []))
    .find(Boolean);
  if (candidates)
    return (
      candidates.length > 0 &&
      candidates.length < 1000 &&
      !candidates.some((value) => tests.every((test) => mayPass(value, test)))
    );
  const bounds = (side: Operator[], at: number): number[] =>
    tests
      .filter((test) => side.includes(test.operator))
      .map((test) => valuesOf(test)?.at(at))
      .filter(isQuantity)
      .map(Number);
  const [low, high] = [
    Math.max(...bounds(['gt', 'gte', 'between'], 0)),
    Math.min(...bounds(['lt', 'lte', 'between'], -1)),
  ];
  return low > high || (low === high && [...bounds(['gt'], 0), ...bounds(['lt'], 0)].includes(low));
}

/** Refuses filters on one field that no value can pass together. */
export function conflictingWherePredicates(options: CheckOptions = {}): Check {
  return defineCheck('conflictingWherePredicates', options, (query) => {
    // In a search, one field can hold several tokens and so equal two things.
    const tests = conjunctsOf({ ...query, search: undefined })
      .filter((node) => isOperation(node, ...COMPARISONS, 'in', 'notIn', 'isNull', 'isNotNull'))
      .filter((test) => test.operands[0]?.kind === 'field' && valuesOf(test) !== undefined);
    const field = tests
      .map((test) => test.operands[0] as FieldNode)
      .find((it) => contradict(tests.filter((test) => sameNode(test.operands[0], it))));
    return (
      field && {
        problem: `The filters on ${describeNode(field)} rule each other out, so nothing can match.`,
        better: `${start(query)}.where((row) => ${spell(field)}.in([first, second]))`,
      }
    );
  });
}

function timeKind(node: ExprNode | undefined, context: CheckContext): string | undefined {
  if (isOperation(node, 'now')) return 'datetime';
  if (isOperation(node, 'dateAdd', 'dateTrunc')) return timeKind(node.operands[0], context);
  const kind = fieldInfoOf(node, context)?.type.kind;
  return kind === 'date' || kind === 'datetime' ? kind : undefined;
}

/** Demands that a range of time includes its start and excludes its end, so that neighbouring ranges never overlap. */
export function halfOpenTemporalIntervals(options: CheckOptions = {}): Check {
  return defineCheck('halfOpenTemporalIntervals', options, (query, context) => {
    const field = operationsOf(query)
      .filter((node) => isOperation(node, 'gt', 'lte', 'between') && valuesOf(node) !== undefined)
      .map((node) => node.operands[0])
      .find((node): node is FieldNode => node?.kind === 'field' && timeKind(node, context) !== undefined);
    return (
      field && {
        problem: `The range on ${describeNode(field)} leaves out its start or takes in its end, so neighbouring ranges miss or share a moment.`,
        better: `${start(query)}.where((row) => and(${spell(field)}.gte(start), ${spell(field)}.lt(end)))`,
      }
    );
  });
}

/** Refuses to compare a date with a datetime. Both are text, so midnight would count as later than its own day. */
export function dateDatetimeMixedComparisons(options: CheckOptions = {}): Check {
  return defineCheck('dateDatetimeMixedComparisons', options, (query, context) => {
    const mixed = operationsOf(query).find((node) => {
      const kinds = node.operands.map((operand) => timeKind(operand, context));
      return COMPARISONS.includes(node.operator) && kinds.includes('date') && kinds.includes('datetime');
    });
    return (
      mixed && {
        problem: `${describeNode(mixed.operands[0]!)} compares a date with a datetime as text, so the two are never equal.`,
        better: `${start(query)}.where((row) => row.day.eq(aql\`LEFT(\${row.moment}, 10)\`))`,
      }
    );
  });
}
