import type { OperationNode } from '../../tree/nodes';
import { binary, call, listOrEmpty, ZERO } from '../aql';
import { planComparand, planExpr } from '../expressions';
import type { Scope } from '../plan';
import { condition, INTEGER, itemOf, type Planned, requireKind } from '../typing';
import type { OperatorPlanner } from '.';
import { planComparands } from './comparisons';

function planList({ operator, operands }: OperationNode, scope: Scope): Planned {
  const list = planExpr(operands[0]!, scope);
  requireKind(list, ['array', 'vector'], operator);
  return list;
}

function quantified(operator: 'ANY IN' | 'ALL IN'): OperatorPlanner {
  return (node, scope) => {
    const list = planList(node, scope);
    const items = planComparands(node.operands[1]!, itemOf(list.typing), scope);
    return condition(binary(items, operator, listOrEmpty(list.aql)));
  };
}

export const listOperators = {
  has(node, scope) {
    const list = planList(node, scope);
    // This is the one form that an array index serves on every version.
    return condition(binary(planComparand(node.operands[1]!, itemOf(list.typing), scope).aql, 'IN', list.aql));
  },
  hasAny: quantified('ANY IN'),
  hasAll: quantified('ALL IN'),
  isEmpty: (node, scope) => condition(binary(call('LENGTH', planList(node, scope).aql), '==', ZERO)),
  length({ operands }, scope) {
    const subject = planExpr(operands[0]!, scope);
    requireKind(subject, ['string', 'array', 'vector'], 'length');
    return { aql: call('LENGTH', subject.aql), typing: INTEGER, notNull: true };
  },
} satisfies Record<string, OperatorPlanner>;
