import type { Class } from 'arango-ecto/schema';
import type { QueryOperation, Settings } from '../compile/settings';
import { QueryError } from '../errors';
import type { Plan } from '../plan/plan';
import type { BindingNode, ExprNode, QueryNode } from '../tree/nodes';
import { replaceBindings } from '../tree/walk';

/** What a check is told beside the tree. */
export interface CheckContext {
  readonly operation: QueryOperation;
  /** False for a subquery, a branch of a union and the stage before a `traverse`. */
  readonly isRoot: boolean;
  /** Only the number of its rows is asked for, or whether it has any. */
  readonly onlyCounted: boolean;
  /** The option `meta` of the call. */
  readonly meta: Readonly<Record<string, unknown>>;
  /** The classes that a binding's rows may be of. */
  classesOf(binding: BindingNode): Class[];
  /** The condition that `prepareQuery` put on a binding's rows of one class. */
  scopeOf(binding: BindingNode, schema: Class): ExprNode | undefined;
}

export interface CheckFailure {
  /** What is wrong, and why it matters. */
  readonly problem: string;
  /** The better query, as code. */
  readonly better: string;
}

/**
 * A rule that queries must keep. It is run on a query and on each query inside it, before anything is sent.
 *
 * @example
 * const maxLimit: Check = {
 *   name: 'maxLimit',
 *   run: ({ limit }) =>
 *     limit?.kind === 'value' && Number(limit.value) > 500 ? { problem: 'Too many rows.', better: 'query.limit(500)' } : undefined,
 * };
 */
export interface Check {
  /** By this name a call can switch it off. */
  readonly name: string;
  run(query: QueryNode, context: CheckContext): CheckFailure | undefined;
}

export function runChecks(plan: Plan, { checks = [], operation, meta = {} }: Settings): void {
  const classesOf = (binding: BindingNode): Class[] => {
    const typing = plan.typings.get(binding);
    return typing?.kind === 'document' ? typing.schemas.map((schema) => schema.class) : [];
  };
  const scopeOf = (binding: BindingNode, target: Class): ExprNode | undefined => {
    const applied = plan.rules.filter(({ schema }) => schema?.class === target);
    // A walk may put its rules on the path, not on the binding's own variable.
    const { rule } =
      applied.find(({ row }) => row === plan.rows.get(binding)) ??
      applied.find(({ place }) => place === 'traversal') ??
      {};
    return rule && replaceBindings(rule.where, new Map([[rule.binding, binding]]));
  };
  for (const { query, isRoot, onlyCounted } of plan.queries) {
    const context = { operation, isRoot, onlyCounted, meta, classesOf, scopeOf };
    for (const check of checks) {
      const failure = check.run(query, context);
      if (!failure) continue;
      throw new QueryError(
        'check_failed',
        `${failure.problem}\nBetter: ${failure.better}\nIf this is intended, pass { checks: { ${check.name}: false } }.`,
      );
    }
  }
}
