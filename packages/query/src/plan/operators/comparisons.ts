import { invalidQuery } from '../../errors';
import type { ExprNode, OperationNode } from '../../tree/nodes';
import { allOf, type Aql, array, attribute, binary, isNotNull, isNull, not, NULL, pluck } from '../aql';
import { planComparand, planExpr } from '../expressions';
import type { Scope } from '../plan';
import {
  condition,
  coreOf,
  itemOf,
  kindOf,
  labelOf,
  nullableInputs,
  type Planned,
  requireKind,
  requireOrdered,
  type Typing,
  UNKNOWN,
  withoutChoices,
} from '../typing';
import { bindComparands, isGiven } from '../values';
import type { OperatorPlanner } from '.';

/** Documents are the same if their `_id`s are, and a program's instance is bound as its `_id`. */
function comparable(planned: Planned): Planned {
  if (planned.typing.kind !== 'document') return planned;
  return { aql: attribute(planned.aql, '_id'), typing: UNKNOWN, notNull: planned.notNull };
}

/** Both sides, with a plain value cast to the type of the other. */
function sides({ operator, operands: [first, second] }: OperationNode, scope: Scope): [Planned, Planned] {
  const typeOf = ({ typing }: Planned): Typing =>
    operator === 'eq' || operator === 'ne' ? typing : withoutChoices(typing);
  if (isGiven(first!) && !isGiven(second!)) {
    const right = comparable(planExpr(second!, scope));
    return [planComparand(first, typeOf(right), scope), right];
  }
  const left = comparable(planExpr(first!, scope));
  return [left, comparable(planComparand(second!, typeOf(left), scope))];
}

/** In AQL null is less than everything. `> null` rules it out in a way that indexes serve. */
export function isPresent(planned: Planned): Aql[] {
  return nullableInputs(planned).map((input) => binary(input, '>', NULL));
}

/** What is greater than a value is not null itself, unless only its inputs can tell. */
function isPresentIfComputed(planned: Planned): Aql[] {
  return planned.strict ? isPresent(planned) : [];
}

function range(operator: '<' | '<=' | '>' | '>='): OperatorPlanner {
  return (node, scope) => {
    const [left, right] = sides(node, scope);
    requireOrdered(left.typing, 'compare the size of');
    requireOrdered(right.typing, 'compare the size of');
    const [smaller, greater] = operator.startsWith('<') ? [left, right] : [right, left];
    const test = binary(coreOf(left), operator, coreOf(right));
    return condition(allOf([...isPresent(smaller), ...isPresentIfComputed(greater), test]));
  };
}

/** In AQL null equals null, so a join on a missing key would match every document that lacks it too. */
function equality(operator: '==' | '!='): OperatorPlanner {
  return (node, scope) => {
    const [left, right] = sides(node, scope);
    if (left.notNull || right.notNull) return condition(binary(left.aql, operator, right.aql));
    const equal = allOf([isNotNull(right.aql), binary(left.aql, '==', right.aql)]);
    return condition(operator === '==' ? equal : not(equal));
  };
}

/** A list whose items are compared with something of this type. */
export function planComparands(node: ExprNode, typing: Typing, scope: Scope): Aql {
  if (isGiven(node)) return bindComparands(node, typing);
  if (node.kind === 'tuple')
    return array(node.values.map((item) => comparable(planComparand(item, typing, scope)).aql));
  const list = planExpr(node, scope);
  requireKind(list, ['array', 'vector'], 'in');
  if (itemOf(list.typing).kind === 'document' && typing.kind === 'value' && kindOf(typing) !== undefined) {
    throw invalidQuery(`${labelOf(typing)} is compared with whole documents. Select one field in the subquery.`);
  }
  return typing.kind === 'document' && itemOf(list.typing).kind === 'document' ? pluck(list.aql, '_id') : list.aql;
}

function membership(operator: 'IN' | 'NOT IN'): OperatorPlanner {
  return ({ operands: [subject, list] }, scope) => {
    const planned = planExpr(subject!, scope);
    const left = comparable(planned);
    const items = planComparands(list!, isGiven(list!) ? left.typing : planned.typing, scope);
    if (left.notNull || isGiven(list!)) return condition(binary(left.aql, operator, items));
    // A list that the server computes may hold null.
    const found = allOf([isNotNull(left.aql), binary(left.aql, 'IN', items)]);
    return condition(operator === 'IN' ? found : not(found));
  };
}

export const comparisonOperators = {
  eq: equality('=='),
  ne: equality('!='),
  lt: range('<'),
  lte: range('<='),
  gt: range('>'),
  gte: range('>='),
  in: membership('IN'),
  notIn: membership('NOT IN'),
  between({ operands: [subject, ...bounds] }, scope) {
    const value = planExpr(subject!, scope);
    requireOrdered(value.typing, 'compare the size of');
    const [low, high] = bounds.map((bound) => planComparand(bound, withoutChoices(value.typing), scope)) as [
      Planned,
      Planned,
    ];
    const tests = [binary(coreOf(value), '>=', coreOf(low)), binary(coreOf(value), '<=', high.aql)];
    return condition(allOf([...isPresent(low), ...isPresentIfComputed(value), ...tests]));
  },
  isNull: ({ operands }, scope) => condition(isNull(planExpr(operands[0]!, scope).aql)),
  isNotNull: ({ operands }, scope) => condition(isNotNull(planExpr(operands[0]!, scope).aql)),
} satisfies Record<string, OperatorPlanner>;
