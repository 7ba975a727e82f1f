import { type Class, schemaOf } from 'arango-ecto/schema';
import type { ExprNode } from '../../tree/nodes';
import { allOf, anyOf, call, isInCollection, isNotNull, not, ternary } from '../aql';
import { planCondition, planExpr } from '../expressions';
import type { Scope } from '../plan';
import {
  condition,
  either,
  holdsSecret,
  kindOf,
  type Planned,
  TEXT,
  type Typing,
  typingOfValue,
  withoutChoices,
} from '../typing';
import { bindGiven, isGiven, toStored } from '../values';
import type { OperatorPlanner } from '.';

/** Two alternatives. A plain value is cast to the other's type, but may lie outside an enum. */
function planAlternatives(nodes: readonly ExprNode[], scope: Scope): { options: Planned[]; typing: Typing } {
  const expressions = nodes.map((node) => (isGiven(node) ? undefined : planExpr(node, scope)));
  const known = expressions.find(Boolean)?.typing;
  const isLoose = known?.kind === 'value' && kindOf(known) === 'string' && ['uuid', 'key'].includes(known.codec.name);
  const options = nodes.map((node, at): Planned => {
    if (!isGiven(node) || !known) return expressions[at] ?? planExpr(node, scope);
    const isNumber = node.kind === 'value' && typeof node.value === 'number' && kindOf(known) === 'integer';
    const typing = isLoose ? TEXT : isNumber ? typingOfValue(node.value) : withoutChoices(known);
    const aql = bindGiven(node, holdsSecret(known), (value) => toStored(typing, value));
    return { aql, typing, notNull: node.kind === 'value' && node.value !== null };
  });
  return { options, typing: options.map((option) => option.typing).reduce(either) };
}

export const logicOperators = {
  and: ({ operands }, scope) => condition(allOf(operands.map((operand) => planCondition(operand, scope)))),
  or: ({ operands }, scope) => condition(anyOf(operands.map((operand) => planCondition(operand, scope)))),
  not: ({ operands }, scope) => condition(not(planCondition(operands[0]!, scope))),
  coalesce({ operands }, scope) {
    const { options, typing } = planAlternatives(operands, scope);
    return {
      aql: call('NOT_NULL', ...options.map(({ aql }) => aql)),
      typing,
      notNull: options.some((it) => it.notNull),
    };
  },
  ifElse({ operands: [test, ...branches] }, scope) {
    const { options, typing } = planAlternatives(branches, scope);
    const aql = ternary(planCondition(test!, scope), options[0]!.aql, options[1]!.aql);
    return { aql, typing, notNull: options.every((it) => it.notNull) };
  },
  isA({ operands, options }, scope) {
    const row = planExpr(operands[0]!, scope);
    const { collection } = schemaOf(options!.schema as Class, 'isA()');
    return condition(allOf([row.notNull ? undefined : isNotNull(row.aql), isInCollection(collection, row.aql)]));
  },
} satisfies Record<string, OperatorPlanner>;
