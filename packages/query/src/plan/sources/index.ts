// Opens the loops of `from` and of joins. Each function binds the rows, and gives what tells them apart.
import { type Class, schemaOf, viewOf } from 'arango-ecto/schema';
import { invalidQuery } from '../../errors';
import { fieldNode } from '../../tree/create';
import type { BindingNode, FromNode, JoinNode, QueryNode, SourceNode } from '../../tree/nodes';
import {
  type Aql,
  array,
  assign,
  attribute,
  bind,
  call,
  collection,
  filter,
  hasRows,
  itemAt,
  loop,
  NULL,
  returning,
  type Step,
  ternary,
} from '../aql';
import { planCondition, planExpr } from '../expressions';
import { identityOf, numberRepeats } from '../identity';
import { planSubquery } from '../pipeline';
import type { Place, Scope } from '../plan';
import { planSearch } from '../search';
import { checkInvertedHint } from '../search/hints';
import { documents, either, itemOf, type Planned, type Typing, UNKNOWN } from '../typing';
import { planLightest } from './lightest';
import { followAny } from './relations';
import { visibility } from './rules';
import { planTraverse } from './traverse';
import { planGraph, planPaths } from './walks';

type Hints = Partial<Pick<QueryNode, 'search' | 'indexHint'>>;

const COMBINATIONS = { union: 'UNION_DISTINCT', unionAll: 'UNION', intersect: 'INTERSECTION', except: 'MINUS' };

function planStored(
  target: Class | string,
  binding: BindingNode,
  { search, indexHint }: Hints,
  scope: Scope,
  steps: Step[],
  place: Place,
): Aql[] {
  const { plan } = scope;
  const isName = typeof target === 'string';
  const view = isName ? undefined : viewOf(target);
  const schemas = view ? [...new Set(view.links.map((link) => link.schema))] : isName ? [] : [schemaOf(target, 'from')];
  if (search && !view && !isName)
    throw invalidQuery(`search() needs a view, and ${target.name} is a schema. Use where().`);
  if (indexHint && view)
    throw invalidQuery(`useIndex() needs a collection, and ${view.class.name} is a view. Leave it out.`);
  if (!isName) plan.classes.add(target);
  const variable = plan.variable(binding.label);
  const typing = isName ? UNKNOWN : documents(schemas);
  const row: Planned = { aql: variable, typing, notNull: true, view: view ?? (search && 'unknown') };
  scope.bind(binding, row);
  steps.push({
    kind: 'for',
    variable,
    of: collection(isName ? target : (view?.name ?? schemas[0]!.collection)),
    search: search && planSearch(search, binding, row, scope),
    options: indexHint && { indexHint: indexHint.names, forceIndexHint: indexHint.force },
  });
  if (plan.environment.ruleFor) {
    const linked = isName ? plan.environment.catalog().views.get(target)?.links : undefined;
    const visible = visibility(
      row,
      scope,
      place,
      linked?.map((link) => link.schema.collection) ?? (isName ? [target] : []),
    );
    if (visible) steps.push(filter(visible));
  }
  return [attribute(variable, view || isName ? '_id' : '_key')];
}

function planList(list: Aql, typing: Typing, binding: BindingNode, scope: Scope, steps: Step[]): Aql[] {
  const variable = scope.plan.variable(binding.label);
  const { plan, needsIdentity } = scope;
  const row = { aql: needsIdentity ? itemAt(variable, 0) : variable, typing };
  // A list may hold the same row twice, and a page may end between the two.
  steps.push(loop(variable, needsIdentity ? numberRepeats(list, plan) : list));
  scope.bind(binding, row);
  return needsIdentity ? [identityOf(row, plan), itemAt(variable, 1)] : [];
}

function planRows({ rows }: Extract<SourceNode, { kind: 'rows' }>): [Aql, Typing] {
  const schemas = new Set<ReturnType<typeof schemaOf>>();
  // A relation needs no more of its owner than the keys.
  const stubs = rows.map((row) => {
    const schema = schemaOf(row.constructor as Class, 'preload');
    const values = row as Record<string, unknown>;
    const keys = [...schema.relations.values()].flatMap((it) =>
      it.kind === 'belongsTo' || it.kind === 'end' ? [it.foreignKey] : [],
    );
    schemas.add(schema);
    return {
      _id: values._id,
      _key: values.id,
      ...Object.fromEntries(keys.map((key) => [key.source, values[key.name] ?? null])),
    };
  });
  return [bind(stubs), documents([...schemas])];
}

function planSource({ source, bindings }: FromNode, hints: Hints, scope: Scope, steps: Step[], place: Place): Aql[] {
  const first = bindings[0]!;
  switch (source.kind) {
    case 'class':
    case 'name':
      return planStored(source.kind === 'class' ? source.class : source.name, first, hints, scope, steps, place);
    case 'query': {
      const rows = planSubquery(source.query, scope, 'list');
      return planList(rows.aql, itemOf(rows.typing), first, scope, steps);
    }
    case 'combination': {
      const lists = source.branches.map((branch) => planSubquery(branch, scope, 'list', place));
      const typing = lists.map((list) => itemOf(list.typing)).reduce(either);
      return planList(call(COMBINATIONS[source.operator], ...lists.map(({ aql }) => aql)), typing, first, scope, steps);
    }
    case 'rows':
      return planList(...planRows(source), first, scope, steps);
    case 'relation': {
      const hop = followAny(source.relation, planExpr(fieldNode(source.owner), scope), scope, steps);
      scope.bind(first, hop.vertex);
      scope.bind(bindings[1], hop.edge);
      return [hop.identity];
    }
    case 'traverse':
      return planTraverse(source, bindings, scope, steps, place);
    case 'graph':
      return planGraph(source, bindings, scope, steps);
    case 'paths':
      return (source.search === 'allShortest' && source.options.weight !== undefined ? planLightest : planPaths)(
        source,
        bindings,
        scope,
        steps,
      );
  }
}

export function planFrom(query: QueryNode, scope: Scope, steps: Step[], place: Place): readonly Aql[] {
  const { kind } = query.from.source;
  if ((query.search ?? query.indexHint) && kind !== 'class' && kind !== 'name') {
    throw invalidQuery('search() and useIndex() apply to a view or a collection. Put them on the query that reads it.');
  }
  checkInvertedHint(query);
  return planSource(query.from, query, scope, steps, place);
}

export function planJoin(join: JoinNode, query: QueryNode, scope: Scope, steps: Step[]): Aql[] {
  const { plan } = scope;
  const [inner, own] = join.type === 'inner' ? [scope, steps] : [scope.branch(), []];
  const identity = planSource(join, {}, inner, own, 'join');
  if (join.on) own.push(filter(planCondition(join.on, inner)));
  if (join.type === 'inner') return identity;

  const shown = join.bindings.filter((binding) => query.bindings.includes(binding));
  const columns = [...shown.map((binding) => inner.own(binding)!.aql), ...(scope.needsIdentity ? identity : [])];
  const [matches, row] = [plan.variable('matches'), plan.variable(shown[0]!.label)];
  const column = (at: number): Aql => (columns.length === 1 ? row : itemAt(row, at));
  steps.push(
    assign(matches, plan.subquery([...own, returning(columns.length === 1 ? columns[0]! : array(columns))])),
    loop(row, ternary(hasRows(matches), matches, array([NULL]))),
  );
  shown.forEach((binding, at) => scope.bind(binding, { aql: column(at), typing: inner.own(binding)!.typing }));
  return columns.slice(shown.length).map((_, at) => column(shown.length + at));
}
