// What every kind of statement shares: a plan with the repo's hook in it, the checks, and the rendering.
import { abandonPromise } from 'arango-ecto/errors';
import type { SchemaInfo } from 'arango-ecto/schema';
import { from } from '../build/from';
import { treeOf } from '../build/sources';
import { runChecks } from '../checks/check';
import { invalidQuery, QueryError } from '../errors';
import type { Aql, Step } from '../plan/aql';
import { type Environment, type Place, Plan, Scope, type ScopeRule } from '../plan/plan';
import { render, type Rendered } from '../render/render';
import type { RowLoader } from '../results/loaders';
import type { Statement } from '../statement';
import { queryNode } from '../tree/create';
import type { QueryNode } from '../tree/nodes';
import { sameNode } from '../tree/walk';
import type { PrepareQuery, Settings } from './settings';

/** A statement with the way to load its rows. */
export interface Compiled extends Statement, Pick<Rendered, 'placeholders'> {
  load: RowLoader;
  /** `prepareQuery` put a condition on it. */
  isScoped: boolean;
}

function askHook(
  hook: PrepareQuery,
  source: SchemaInfo | string,
  place: Place,
  tree: QueryNode,
  settings: Settings,
): ScopeRule | undefined {
  const schema = typeof source === 'string' ? undefined : source;
  const collection = schema?.collection ?? (source as string);
  const given = from((schema?.class ?? collection) as string);
  const result: unknown = hook(given, {
    schema: schema?.class ?? null,
    collection,
    place,
    operation: settings.operation,
    meta: settings.meta ?? {},
    tree,
    hasField: (name) => schema?.fields.get(name)?.virtual === false,
  });
  if (result === undefined || result === given) return undefined;
  const narrowed = abandonPromise(result) ? undefined : treeOf(result);
  const isSameSource = narrowed && sameNode(narrowed.from.source, treeOf(given)!.from.source);
  if (!isSameSource || !sameNode({ ...narrowed, where: undefined, dropsCondition: false }, queryNode(narrowed.from))) {
    throw invalidQuery(
      `prepareQuery must return, at once, a query over ${schema?.name ?? collection} with where() conditions and nothing else.`,
    );
  }
  // A scope that lost a condition would show too much.
  if (narrowed.dropsCondition) throw droppedCondition('prepareQuery');
  return narrowed.where && { binding: narrowed.bindings[0]!, where: narrowed.where };
}

export function droppedCondition(subject: string): QueryError {
  return new QueryError(
    'dropped_condition',
    `A callback of ${subject} built a condition and left it out, as "a && b" does with a. Write and(a, b) or or(a, b).`,
  );
}

export function environmentOf(tree: QueryNode, settings: Settings): Environment {
  const { prepareQuery: hook, catalog } = settings;
  if (!hook) return settings;
  const asked = new Map<SchemaInfo | string, Partial<Record<Place, ScopeRule | undefined>>>();
  return {
    catalog,
    ruleFor(source, place) {
      const rules = asked.get(source) ?? asked.set(source, {}).get(source)!;
      return place in rules ? rules[place] : (rules[place] = askHook(hook, source, place, tree, settings));
    },
  };
}

/** The outermost scope of a new plan. */
export function startPlan(tree: QueryNode, settings: Settings): Scope {
  return new Scope(new Plan(environmentOf(tree, settings)));
}

export interface Ending {
  readonly steps: readonly Step[];
  readonly load: RowLoader;
  readonly readOnly?: boolean;
  readonly raw?: Aql;
}

export function finishPlan(
  { plan }: Scope,
  settings: Settings,
  { steps, load, readOnly = true, raw }: Ending,
): Compiled {
  if (settings.checks?.length) runChecks(plan, settings);
  const all = plan.prelude.length > 0 ? [...plan.prelude, ...steps] : steps;
  const { query, bindVars, secrets, placeholders } = render(all, plan.vertexCollections, raw);
  const { vectorIndexes } = plan;
  const classes = [...plan.classes];
  return {
    query,
    bindVars,
    readOnly,
    classes,
    secrets,
    vectorIndexes,
    placeholders,
    load,
    isScoped: plan.rules.length > 0,
  };
}

/** The statement with a value for each placeholder. */
export function fillPlaceholders(compiled: Compiled, params: object | undefined): Compiled {
  if (compiled.placeholders.length === 0) return compiled;
  if (!params)
    throw invalidQuery('A query with placeholders runs only through what repo.prepare returns, with params.');
  const bindVars = { ...compiled.bindVars };
  for (const { key, name, convert } of compiled.placeholders) {
    const value = (params as Record<string, unknown>)[name];
    if (value === undefined) throw new QueryError('undefined_in_filter', `The prepared query was given no ${name}.`);
    bindVars[key] = convert(value);
  }
  return { ...compiled, bindVars, placeholders: [] };
}
