import { schemaOf } from 'arango-ecto/schema';
import type { ExprNode, QueryNode } from '../tree/nodes';
import type { Check, CheckContext, CheckFailure } from './check';
import { type CheckOptions, defineCheck, implies, isOperation, start } from './inspect';

const SOFT_DELETE = /^(deleted|archived)(At|_at)$/;

function isAlwaysTrue(node: ExprNode): boolean {
  if (node.kind === 'value') return true;
  if (node.kind === 'fragment') return node.parts.length === 0 && /^\s*(true|1\s*==\s*1)\s*$/i.test(node.strings[0]!);
  const other = node.kind === 'operation' ? node.operands[1] : undefined;
  return (
    isOperation(node, 'notIn') && other?.kind === 'value' && Array.isArray(other.value) && other.value.length === 0
  );
}

function isBounded({ from: { source }, where }: QueryNode): boolean {
  if (implies(where, (part) => !isAlwaysTrue(part))) return true;
  if (source.kind === 'query') return isBounded(source.query);
  if (source.kind === 'traverse') return isBounded(source.stage);
  return source.kind === 'combination' ? source.branches.every(isBounded) : source.kind === 'graph';
}

function unbounded(name: string, operation: string, rest: string, options: CheckOptions): Check {
  return defineCheck(name, options, (query, context) => {
    if (context.operation !== operation || !context.isRoot || isBounded(query)) return undefined;
    return {
      problem: `${operation} has no filter of its own, so it would touch every document.`,
      better: `repo.${operation}(${start(query)}.where((row) => row.id.in(ids))${rest})`,
    };
  });
}

/** Refuses a `deleteAll` without a restricting filter. */
export function unboundedDeletes(options: CheckOptions = {}): Check {
  return unbounded('unboundedDeletes', 'deleteAll', '', options);
}

/** Refuses an `updateAll` without a restricting filter. */
export function unboundedUpdates(options: CheckOptions = {}): Check {
  return unbounded('unboundedUpdates', 'updateAll', ', changes', options);
}

function hardDelete(query: QueryNode, context: CheckContext): CheckFailure | undefined {
  const { source } = query.from;
  if (source.kind === 'combination') return source.branches.map((branch) => hardDelete(branch, context)).find(Boolean);
  const [target] = source.kind === 'query' ? [] : context.classesOf(query.bindings[0]!);
  if (!target) return undefined;
  const field = schemaOf(target).fieldList.find((it) => !it.virtual && SOFT_DELETE.test(it.name));
  return (
    field && {
      problem: `deleteAll would remove ${target.name} documents for good, but ${field.name} says that they are deleted softly.`,
      better: `repo.updateAll(${start(query)}.where(…), { set: { ${field.name}: new Date() } })`,
    }
  );
}

/** Refuses a `deleteAll` on a class that stores `deletedAt` or `archivedAt`. Joins and subqueries do not count. */
export function hardDeleteOnSoftDeleteSchema(options: CheckOptions = {}): Check {
  return defineCheck('hardDeleteOnSoftDeleteSchema', options, (query, context) =>
    context.operation === 'deleteAll' && context.isRoot ? hardDelete(query, context) : undefined,
  );
}
