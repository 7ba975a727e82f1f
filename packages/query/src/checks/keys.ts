// Checks that certain fields are part of every read, as tenancy and soft deletes need.
import type { Class } from 'arango-ecto/schema';
import { invalidQuery } from '../errors';
import { junction } from '../tree/create';
import type { BindingNode, ExprNode, QueryNode } from '../tree/nodes';
import { nodesOf, readsBinding } from '../tree/walk';
import type { Check, CheckContext } from './check';
import {
  allPreloads,
  type CheckOptions,
  conditionOf,
  defineCheck,
  implies,
  isField,
  isOperation,
  storedFields,
} from './inspect';

export interface KeyCheckOptions extends CheckOptions {
  /** Field names. A class without any of them is left alone. */
  keys: string[];
  /** Whether one of the keys is enough, which is the default, or all are needed. */
  match?: 'any' | 'all';
}

/** The rows of one class in one place, with all that is asked of them. */
interface Read {
  readonly binding: BindingNode;
  readonly target: Class;
  readonly condition: ExprNode;
  readonly clause: 'where' | 'join' | 'preload';
}

/** Rows that come from another query are checked there. */
const DERIVED = ['query', 'combination', 'rows'];

function readsOf(query: QueryNode, { classesOf, scopeOf }: CheckContext): Read[] {
  const reads = (binding: BindingNode, clause: Read['clause'], ...conditions: (ExprNode | undefined)[]): Read[] =>
    classesOf(binding).map((target) => ({
      binding,
      target,
      clause,
      condition: junction('and', [...conditions, scopeOf(binding, target)]),
    }));
  const shared = conditionOf(query);
  return [
    ...(DERIVED.includes(query.from.source.kind) ? [] : reads(query.bindings[0]!, 'where', shared)),
    ...query.joins.flatMap((join) =>
      DERIVED.includes(join.source.kind) ? [] : reads(join.bindings[0]!, 'join', shared, join.on),
    ),
    ...allPreloads(query.preloads).flatMap((preload) => reads(preload.bindings[0]!, 'preload', preload.where)),
  ];
}

function betterRead({ clause, binding, target }: Read, condition: string): string {
  if (clause === 'preload') return `preload({ ${binding.label}: { $where: (row) => ${condition} } })`;
  return clause === 'join'
    ? `join(${target.name}, (first, row) => and(…, ${condition}))`
    : `query.where((row) => ${condition})`;
}

function requireNames(names: unknown, check: string): void {
  if (Array.isArray(names) && names.length > 0) return;
  throw invalidQuery(`checks.${check} needs the names of the fields to look for.`);
}

function isPinned({ binding, condition, clause }: Read, key: string, { bindings }: QueryNode): boolean {
  // A joined row may take its key from an earlier one, but two rows that only agree with each other fix nothing.
  const unfixed = clause === 'where' ? bindings : [binding];
  return implies(condition, (part) => {
    if (!isOperation(part, 'eq', 'in')) return false;
    const at = part.operands.findIndex((operand) => isField(operand, binding, key));
    return (at === 0 || (at === 1 && part.operator === 'eq')) && !readsBinding(part.operands[1 - at], unfixed);
  });
}

function keyCheck(name: string, options: KeyCheckOptions, forJoins: boolean): Check {
  requireNames(options?.keys, name);
  return defineCheck(name, options, (query, context) => {
    for (const read of readsOf(query, context).filter(({ clause }) => (clause === 'join') === forJoins)) {
      const keys = storedFields(read.target, options.keys);
      const loose = keys.filter((key) => !isPinned(read, key, query));
      if (loose.length === 0 || (options.match !== 'all' && loose.length < keys.length)) continue;
      return {
        problem: `${read.target.name} is read without fixing ${loose.join(options.match === 'all' ? ' and ' : ' or ')}, in every branch of the filter.`,
        better: betterRead(read, `row.${loose[0]}.eq(${forJoins ? 'first.' : ''}${loose[0]})`),
      };
    }
    return undefined;
  });
}

/** Demands `eq` or `in` on keys such as `tenantId` in roots, searches, subqueries, traversals and preloads. */
export function mandatoryWhereKeys(options: KeyCheckOptions): Check {
  return keyCheck('mandatoryWhereKeys', options, false);
}

/** Demands that a join ties keys such as `tenantId` to another binding or to a value. */
export function mandatoryJoinKeys(options: KeyCheckOptions): Check {
  return keyCheck('mandatoryJoinKeys', options, true);
}

/** Demands that every read of a class with fields such as `deletedAt` says something about them. */
export function explicitVisibilityPredicates(options: CheckOptions & { fields: string[] }): Check {
  requireNames(options?.fields, 'explicitVisibilityPredicates');
  return defineCheck('explicitVisibilityPredicates', options, (query, context) => {
    for (const read of readsOf(query, context)) {
      const nodes = nodesOf(read.condition);
      const silent = storedFields(read.target, options.fields).find(
        (name) => !nodes.some((it) => isField(it, read.binding, name)),
      );
      if (silent === undefined) continue;
      return {
        problem: `${read.target.name} is read without a word on ${silent}, so hidden documents may show.`,
        better: betterRead(read, `row.${silent}.isNull()`),
      };
    }
    return undefined;
  });
}
