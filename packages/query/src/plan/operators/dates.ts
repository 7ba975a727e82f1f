import { invalidQuery } from '../../errors';
import type { OperationNode } from '../../tree/nodes';
import { type Aql, call, literal, TRUE } from '../aql';
import { planComparand, planExpr } from '../expressions';
import type { Scope } from '../plan';
import { DATETIME, FLOAT, INTEGER, kindOf, type Planned, requireKind, strictly, type ValueTyping } from '../typing';
import type { OperatorPlanner } from '.';

const UNITS = ['year', 'month', 'week', 'day', 'hour', 'minute', 'second', 'millisecond'];
const PARTS = [...UNITS, 'quarter', 'weekday'];
const PART_FUNCTIONS: Record<string, string> = { week: 'DATE_ISOWEEK', weekday: 'DATE_DAYOFWEEK' };

function unitOf({ operator, options }: OperationNode, allowed: string[]): string {
  if (allowed.includes(options?.unit as string)) return options!.unit as string;
  throw invalidQuery(`${operator}() needs one of the units ${allowed.join(', ')}.`);
}

function planMoment({ operator, operands }: OperationNode, scope: Scope): Planned {
  const moment = planExpr(operands[0]!, scope);
  requireKind(moment, ['datetime', 'date'], operator);
  return moment;
}

/** AQL's date functions give a datetime, and a date must stay ten characters to compare with others. */
function sameKind(operands: Planned[], build: (...cores: Aql[]) => Aql): Planned {
  const { typing } = operands[0]!;
  if (kindOf(typing) !== 'date') return strictly(operands, DATETIME, build);
  return strictly(operands, typing as ValueTyping, (...cores) => call('LEFT', build(...cores), literal(10)));
}

export const dateOperators = {
  now: () => ({ aql: call('DATE_ISO8601', call('DATE_NOW')), typing: DATETIME, notNull: true }),
  datePart(node, scope) {
    const part = unitOf(node, PARTS);
    const name = PART_FUNCTIONS[part] ?? `DATE_${part.toUpperCase()}`;
    return strictly([planMoment(node, scope)], INTEGER, (moment) => call(name, moment));
  },
  dateAdd(node, scope) {
    const unit = literal(unitOf(node, UNITS));
    const operands = [planMoment(node, scope), planComparand(node.operands[1]!, INTEGER, scope)];
    return sameKind(operands, (moment, amount) => call('DATE_ADD', moment, amount, unit));
  },
  dateTrunc(node, scope) {
    const unit = literal(
      unitOf(
        node,
        UNITS.filter((it) => it !== 'week'),
      ),
    );
    return sameKind([planMoment(node, scope)], (moment) => call('DATE_TRUNC', moment, unit));
  },
  dateDiff(node, scope) {
    const unit = literal(unitOf(node, UNITS));
    const start = planMoment(node, scope);
    const end = planComparand(node.operands[1]!, start.typing, scope);
    return strictly([start, end], FLOAT, (first, second) => call('DATE_DIFF', first, second, unit, TRUE));
  },
} satisfies Record<string, OperatorPlanner>;
