// `SEARCH` takes far less than `FILTER` does, and the server says so only once a document is tested.
import { MAX_NESTING, tooDeep } from '../../render/limits';
import { operationNode, valueNode } from '../../tree/create';
import type { BindingNode, ExprNode, OperationNode } from '../../tree/nodes';
import { describeNode, readsBinding } from '../../tree/walk';
import { allOf, anyOf, type Aql, call, literal, not } from '../aql';
import { planCondition } from '../expressions';
import { numberOption } from '../operators/scores';
import type { Scope } from '../plan';
import type { Planned } from '../typing';
import { inAnalyzer, invalidSearch, type SearchContext } from './fields';

function planOperation(node: OperationNode, context: SearchContext, depth: number): Aql {
  const inner = (within = context): Aql[] => node.operands.map((operand) => planPart(operand, within, depth + 1));
  switch (node.operator) {
    case 'and':
      return allOf(inner());
    case 'or':
      return anyOf(inner());
    case 'not':
      return not(inner()[0]!);
    case 'minMatch':
      return node.operands.length > 0
        ? call('MIN_MATCH', ...inner(), literal(node.options!.least))
        : literal(node.options!.least === 0);
    case 'boost':
      return call('BOOST', inner()[0]!, numberOption(node, 'factor', NaN));
    case 'withAnalyzer':
      if (typeof node.options?.name !== 'string') throw invalidSearch('withAnalyzer() needs an analyzer or its name.');
      return inner({ ...context, analyzer: node.options.name })[0]!;
  }
  if (!readsBinding(node, [context.binding])) return planCondition(node, context.scope);
  // Few programs search, and this part is large.
  const { FIELD_CONDITIONS } = require('./conditions') as typeof import('./conditions');
  const planner = FIELD_CONDITIONS[node.operator];
  if (!planner) throw invalidSearch(`A view's index cannot answer ${node.operator}(). Move it to where().`);
  if (readsBinding(node.operands.slice(1), [context.binding])) {
    throw invalidSearch(
      `A search cannot compare ${describeNode(node.operands[0]!)} with another field. Move this to where().`,
    );
  }
  return planner(node, context);
}

function planPart(node: ExprNode, context: SearchContext, depth: number): Aql {
  if (depth > MAX_NESTING) throw tooDeep();
  if (node.kind === 'operation') return planOperation(node, context, depth);
  if (node.kind === 'fragment')
    return inAnalyzer(planCondition(node, context.scope), context.analyzer ?? 'identity', context);
  if (!readsBinding(node, [context.binding])) return planCondition(node, context.scope);
  if (node.kind === 'field' || node.kind === 'property')
    return planPart(operationNode('eq', [node, valueNode(true)]), context, depth);
  throw invalidSearch(
    "A view's index cannot answer some(), every() or a subquery over its row. Use has(), or where().",
  );
}

export function planSearch(node: ExprNode, binding: BindingNode, row: Planned, scope: Scope): Aql {
  return planPart(node, { binding, row: row.aql, view: row.view === 'unknown' ? undefined : row.view, scope }, 0);
}
