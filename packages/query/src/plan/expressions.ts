import { schemaOf, viewOf } from 'arango-ecto/schema';
import { invalidQuery } from '../errors';
import { MAX_NESTING, tooDeep } from '../render/limits';
import type { EachNode, ExprNode, FragmentNode } from '../tree/nodes';
import { describeNode, readsBinding } from '../tree/walk';
import {
  type Aql,
  array,
  binary,
  collection,
  filter,
  hasRows,
  limit,
  listOrEmpty,
  loop,
  not,
  object,
  ONE,
  returning,
  TRUE,
} from './aql';
import { planField, propertyOf, withDefault } from './fields';
import { planOperation } from './operators';
import { planSubquery } from './pipeline';
import type { Scope } from './plan';
import {
  BOOLEAN,
  condition,
  documents,
  holdsSecret,
  itemOf,
  kindOf,
  listOf,
  type Planned,
  requireKind,
  type Typing,
  typingOfValue,
  UNKNOWN,
} from './typing';
import { bindComparand, bindGiven, type GivenNode, isGiven, toStored } from './values';

type Planner = (node: ExprNode, scope: Scope) => Planned;

/** A value that nothing gives a type to. */
function planGiven(node: GivenNode, secret = false): Planned {
  const typing = node.kind === 'value' ? typingOfValue(node.value) : UNKNOWN;
  const aql = bindGiven(node, secret, (value) => toStored(UNKNOWN, value));
  return { aql, typing, notNull: node.kind === 'value' && node.value !== null };
}

function planShape(node: Extract<ExprNode, { kind: 'object' | 'tuple' }>, scope: Scope, planPart: Planner): Planned {
  const parts = node.values.map((value) => planPart(value, scope));
  const values = parts.map((part) => part.aql);
  const items = parts.map((part) => part.typing);
  if (node.kind === 'tuple') return { aql: array(values), typing: { kind: 'tuple', items }, notNull: true };
  const fields = new Map(node.keys.map((key, at) => [key, items[at]!]));
  return { aql: object(node.keys, values), typing: { kind: 'object', fields }, notNull: true };
}

function planEach({ mode, list, binding, body }: EachNode, outer: Scope): Planned {
  const planned = planExpr(list, outer);
  requireKind(planned, ['array', 'vector'], mode);
  const scope = outer.child();
  const item = scope.plan.variable('item');
  scope.bind(binding, { aql: item, typing: itemOf(planned.typing) });
  const each = loop(item, listOrEmpty(planned.aql));
  if (mode === 'map') {
    const result = planResult(body, scope);
    return { aql: scope.plan.subquery([each, returning(result.aql)]), typing: listOf(result.typing), notNull: true };
  }
  const test = planCondition(body, scope);
  if (mode === 'filter') {
    return { aql: scope.plan.subquery([each, filter(test), returning(item)]), typing: planned.typing, notNull: true };
  }
  const found = hasRows(
    scope.plan.subquery([each, filter(mode === 'some' ? test : not(test)), limit(ONE), returning(TRUE)]),
  );
  return condition(mode === 'some' ? found : not(found));
}

function planFragment({ strings, parts }: FragmentNode, scope: Scope): Planned {
  scope.assumeCorrelated();
  const planned = parts.map((part) => (isGiven(part) ? undefined : planExpr(part, scope)));
  // Nothing says which value goes with which field.
  const secret = planned.some((part) => part && part.typing.kind !== 'document' && holdsSecret(part.typing));
  const aql = parts.map((part, at) => (planned[at] ?? planGiven(part as GivenNode, secret)).aql);
  return { aql: { kind: 'raw', strings, parts: aql }, typing: { kind: 'unknown', secret } };
}

function planCollection({ target }: Extract<ExprNode, { kind: 'collection' }>, { plan }: Scope): Planned {
  if (typeof target === 'string') return { aql: collection(target), typing: UNKNOWN };
  const name = viewOf(target)?.name ?? schemaOf(target, 'An aql template').collection;
  plan.classes.add(target);
  return { aql: collection(name), typing: UNKNOWN };
}

function planAttribute({ target, path }: Extract<ExprNode, { kind: 'attribute' }>): Planned {
  let planned: Planned = { aql: TRUE, typing: target ? documents([schemaOf(target, 'aql.field')]) : UNKNOWN };
  const stored = path.map((name) => {
    planned = propertyOf(planned, name);
    if (planned.aql.kind === 'attribute') return planned.aql.name;
    throw invalidQuery('aql.field cannot lead through a list. Write the [*] in the template.');
  });
  return { aql: { kind: 'names', path: stored }, typing: planned.typing };
}

function planNode(node: ExprNode, scope: Scope): Planned {
  switch (node.kind) {
    case 'field':
      return planField(node, scope);
    case 'operation':
      return planOperation(node, scope);
    case 'value':
    case 'placeholder':
      return planGiven(node);
    case 'property':
      return propertyOf(planExpr(node.of, scope), node.key, true);
    case 'object':
    case 'tuple':
      return planShape(node, scope, planExpr);
    case 'each':
      return planEach(node, scope);
    case 'subquery':
      return planSubquery(node.query, scope, node.as);
    case 'fragment':
      return planFragment(node, scope);
    case 'collection':
      return planCollection(node, scope);
    case 'attribute':
      return planAttribute(node);
  }
}

/** A key or an aggregate of the groups, which a subquery or a callback on a list may use too. */
function planGrouped(node: ExprNode, start: Scope): Planned | undefined {
  const own = start.grouping?.match(node);
  if (own) return own;
  const passed: Scope[] = [];
  for (let scope: Scope | undefined = start; scope && !readsBinding(node, scope.bindings); scope = scope.parent) {
    if (scope.grouping && readsBinding(node, scope.grouping.bindings)) {
      const planned = scope === start ? undefined : scope.grouping.match(node);
      if (planned) for (const inner of passed) inner.correlated = true;
      return planned;
    }
    passed.push(scope);
  }
  return undefined;
}

export function planExpr(node: ExprNode, scope: Scope): Planned {
  const { plan } = scope;
  if (++plan.depth > MAX_NESTING) throw tooDeep();
  const planned = (scope.isGrouped ? planGrouped(node, scope) : undefined) ?? planNode(node, scope);
  plan.depth--;
  return planned;
}

/** What a query gives back, where a missing field has its default. */
export function planResult(node: ExprNode, scope: Scope): Planned {
  if (node.kind === 'object' || node.kind === 'tuple') return planShape(node, scope, planResult);
  return withDefault(planExpr(node, scope));
}

/** Something that is true or false, and never null. */
export function planCondition(node: ExprNode, scope: Scope): Aql {
  const { aql, typing, notNull } = planExpr(node, scope);
  if (node.kind === 'fragment' || (typing === BOOLEAN && notNull)) return aql;
  const kind = kindOf(typing);
  if (kind === undefined || kind === 'boolean') return binary(aql, '==', TRUE);
  throw invalidQuery(
    `${describeNode(node)} is of type ${kind}, not a condition. Compare it, as in eq(value) or isNotNull().`,
  );
}

/** The other side of a comparison with something of this type. */
export function planComparand(node: ExprNode, typing: Typing, scope: Scope): Planned {
  return isGiven(node) ? { aql: bindComparand(node, typing), typing, notNull: true } : planExpr(node, scope);
}
