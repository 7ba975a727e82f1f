// The conditions that hold for a class wherever it is read: those of `prepareQuery`, and a relation's `where`.
import type { RelationInfo, SchemaInfo } from 'arango-ecto/schema';
import { bindingNode, fieldNode, junction, operationNode, valueNode } from '../../tree/create';
import type { BindingNode, ExprNode } from '../../tree/nodes';
import { allOf, anyOf, type Aql, isInCollection, not } from '../aql';
import { planCondition } from '../expressions';
import type { Place, Scope, ScopeRule } from '../plan';
import { documents, type Planned } from '../typing';

function planRule(rule: ScopeRule, row: Planned, schema: SchemaInfo | undefined, outer: Scope, place: Place): Aql {
  const scope = outer.child();
  scope.bind(rule.binding, { ...row, typing: schema ? documents([schema]) : row.typing });
  scope.plan.rules.push({ row: row.aql, schema, place, rule });
  scope.plan.insideRule = true;
  const condition = planCondition(rule.where, scope);
  scope.plan.insideRule = false;
  return condition;
}

/** What `prepareQuery` asks of a document that is not null. `names` are collections that it may be in, without a class. */
export function visibility(row: Planned, scope: Scope, place: Place, names: readonly string[] = []): Aql | undefined {
  const { environment, insideRule } = scope.plan;
  if (!environment.ruleFor || insideRule) return undefined;
  const { schemas, open } = row.typing.kind === 'document' ? row.typing : { schemas: [], open: false };
  const sources = [...schemas, ...names.map((name) => environment.catalog().schemaFor(name) ?? name)];
  const conditions = sources.flatMap((source) => {
    const rule = environment.ruleFor!(source, place);
    if (!rule) return [];
    const isName = typeof source === 'string';
    const condition = planRule(rule, row, isName ? undefined : source, scope, place);
    if (sources.length === 1 && !open) return [condition];
    return [anyOf([not(isInCollection(isName ? source : source.collection, row.aql)), condition])];
  });
  return conditions.length > 0 ? allOf(conditions) : undefined;
}

function conditionNode(binding: BindingNode, { field, negated, values }: RelationInfo['conditions'][number]): ExprNode {
  const subject = fieldNode(binding, [field.name]);
  const given = values.filter((value) => value !== null);
  const tests = given.length < values.length ? [operationNode('isNull', [subject])] : [];
  if (given.length === 1) tests.push(operationNode('eq', [subject, valueNode(given[0])]));
  if (given.length > 1) tests.push(operationNode('in', [subject, valueNode(given)]));
  return negated ? operationNode('not', [junction('or', tests)]) : junction('or', tests);
}

/** What makes a document at the far end a member of a relation, or undefined if nothing more does. */
export function membership(relation: RelationInfo, row: Planned, outer: Scope, place: Place): Aql | undefined {
  const visible = visibility(row, outer, place);
  if (relation.conditions.length === 0) return visible;
  const binding = bindingNode(relation.name);
  const scope = outer.child();
  scope.bind(binding, row);
  const where = junction(
    'and',
    relation.conditions.map((condition) => conditionNode(binding, condition)),
  );
  return allOf([planCondition(where, scope), visible]);
}
