import { invalidQuery } from '../../errors';
import type { OperationNode } from '../../tree/nodes';
import { type Aql, call, literal } from '../aql';
import { planExpr } from '../expressions';
import type { Scope } from '../plan';
import { FLOAT, type Planned } from '../typing';
import type { OperatorPlanner } from '.';

/** An option that the server wants as a constant. */
export function numberOption(
  { operator, options }: OperationNode,
  name: string,
  fallback: number,
  max = Infinity,
): Aql {
  const value = options?.[name] ?? fallback;
  if (Number.isFinite(value) && (value as number) >= 0 && (value as number) <= max) return literal(value);
  throw invalidQuery(`The ${name} of ${operator}() must be a number from 0 ${max === Infinity ? 'up' : `to ${max}`}.`);
}

function score(name: string, { operator, operands }: OperationNode, scope: Scope, args: Aql[]): Planned {
  const row = planExpr(operands[0]!, scope);
  if (row.view) return { aql: call(name, row.aql, ...args), typing: FLOAT, notNull: true };
  throw invalidQuery(
    `${operator}() needs the row of the view that this query searches. To use a score later, select it in a subquery.`,
  );
}

export const scoreOperators = {
  bm25(node, scope) {
    const isTuned = node.options?.k !== undefined || node.options?.b !== undefined;
    return score('BM25', node, scope, isTuned ? [numberOption(node, 'k', 1.2), numberOption(node, 'b', 0.75, 1)] : []);
  },
  tfidf: (node, scope) => score('TFIDF', node, scope, node.options?.normalize ? [literal(true)] : []),
} satisfies Record<string, OperatorPlanner>;
