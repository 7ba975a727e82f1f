import { dumpValue, type FieldInfo, type SchemaInfo } from 'arango-ecto/schema';
import { invalidQuery } from '../errors';
import {
  type Aql,
  array,
  attribute,
  binary,
  bind,
  call,
  itemAt,
  listOrEmpty,
  object,
  returning,
  type Step,
} from '../plan/aql';
import { planExpr } from '../plan/expressions';
import { fieldTyping, storedDefault, storedField } from '../plan/fields';
import { planStage, refusePreloads, stepsOf } from '../plan/pipeline';
import type { Scope } from '../plan/plan';
import { holdsSecret, itemOf, kindOf, labelOf, type Planned, requireKind, type Typing, UNKNOWN } from '../plan/typing';
import { bindGiven, isGiven, toStored } from '../plan/values';
import { asItIs, loaderOf } from '../results/loaders';
import type { ExprNode, QueryNode, UpdateNode } from '../tree/nodes';
import type { Settings } from './settings';
import { type Compiled, droppedCondition, finishPlan, startPlan } from './statement';

/** What a bulk write gives back for each document. */
export type BulkOutput = 'nothing' | 'ids' | 'documents';

export interface CompiledBulk extends Compiled {
  /** Undefined for a collection without a class. */
  schema: SchemaInfo | undefined;
  collection: string;
}

interface Target {
  readonly row: Planned;
  readonly schema: SchemaInfo | undefined;
  readonly collection: string;
}

/** One attribute that an update changes. */
interface Slot {
  readonly source: string;
  readonly typing: Typing;
  readonly secret: boolean;
  /** What a missing attribute counts as. */
  readonly fallback: unknown;
  dump(value: unknown): unknown;
}

function slotOf({ schema }: Target, name: string): Slot {
  const field: FieldInfo | undefined = schema && storedField(schema, name);
  const source = field?.source ?? name;
  if (['_key', '_id', '_rev'].includes(source))
    throw invalidQuery(`updateAll cannot change ${name}, which the server keeps.`);
  if (!schema || !field)
    return { source, typing: UNKNOWN, secret: false, fallback: null, dump: (it) => toStored(UNKNOWN, it) };
  const dump = (value: unknown): unknown => dumpValue(schema, field, value);
  const typing = fieldTyping(schema, field);
  return {
    source,
    typing,
    secret: holdsSecret(typing),
    fallback: storedDefault(schema, field),
    dump,
  };
}

/** An expression of another type would store what the class can no longer load. */
function requireFit(given: Typing, wanted: Typing): void {
  const [has, needs] = [kindOf(given), kindOf(wanted)];
  if (has === 'array' && needs === 'array') return requireFit(itemOf(given), itemOf(wanted));
  if (!has || !needs || has === needs || (has === 'integer' && needs === 'float')) return;
  const advice = has === 'float' && needs === 'integer' ? ' Use round(), floor() or ceil().' : '';
  throw invalidQuery(
    `updateAll cannot put a value of type ${has} into ${labelOf(wanted)}, which is of type ${needs}.${advice}`,
  );
}

function planFitting(node: ExprNode, wanted: Typing, scope: Scope): Aql {
  if (isGiven(node)) return bindGiven(node, holdsSecret(wanted), (value) => toStored(wanted, value));
  if (node.kind === 'tuple' && kindOf(wanted) === 'array') {
    return array(node.values.map((item) => planFitting(item, itemOf(wanted), scope)));
  }
  const { aql, typing } = planExpr(node, scope);
  requireFit(typing, wanted);
  return aql;
}

function planItems({ value }: UpdateNode, slot: Slot, scope: Scope): Aql {
  const item = itemOf(slot.typing);
  const isSeveral = (given: unknown): boolean =>
    Array.isArray(given) && (kindOf(item) !== 'array' || given.every(Array.isArray));
  if (isGiven(value)) return bindGiven(value, slot.secret, (given) => slot.dump(isSeveral(given) ? given : [given]));
  if (value.kind === 'tuple') return planFitting(value, slot.typing, scope);
  const { aql, typing } = planExpr(value, scope);
  const isList = kindOf(typing) === 'array';
  requireFit(isList ? itemOf(typing) : typing, item);
  return isList ? listOrEmpty(aql) : array([aql]);
}

function planChange(update: UpdateNode, slot: Slot, current: Aql, scope: Scope): Aql {
  const { operator, value } = update;
  const operand = (): Aql =>
    isGiven(value) ? bindGiven(value, slot.secret, slot.dump) : planFitting(value, slot.typing, scope);
  if (operator === 'set') return operand();
  if (value.kind === 'value' && value.value === null) {
    throw invalidQuery(
      `${operator} needs ${operator === 'inc' ? 'a number' : 'an item'} for ${update.field}, not null. To clear it, use set.`,
    );
  }
  requireKind({ aql: current, typing: slot.typing }, operator === 'inc' ? ['integer', 'float'] : ['array'], operator);
  const before = call('NOT_NULL', current, bind(slot.fallback ?? (operator === 'inc' ? 0 : []), slot.secret));
  if (operator === 'inc') return binary(before, '+', operand());
  return call(operator === 'push' ? 'APPEND' : 'REMOVE_VALUES', before, planItems(update, slot, scope));
}

function planPatch(updates: readonly UpdateNode[], target: Target, scope: Scope): Aql {
  if (updates.length === 0) throw invalidQuery('updateAll was given nothing to change. Pass set, inc, push or pull.');
  const patch = new Map<string, Aql>();
  for (const update of updates) {
    const slot = slotOf(target, update.field);
    patch.set(
      slot.source,
      planChange(update, slot, patch.get(slot.source) ?? attribute(target.row.aql, slot.source), scope),
    );
  }
  return object([...patch.keys()], [...patch.values()]);
}

function targetOf(tree: QueryNode, row: Planned, { operation }: Settings): Target {
  const { source } = tree.from;
  const { typing } = row;
  if (source.kind === 'name') return { row, schema: undefined, collection: source.name };
  if (typing.kind === 'document' && typing.schemas.length === 1 && !typing.open && !row.view) {
    return { row, schema: typing.schemas[0], collection: typing.schemas[0]!.collection };
  }
  throw invalidQuery(
    `${operation} needs rows that are documents of one class, and no view, which may lag. ` +
      'Start from the class, and narrow it with where((row) => row.id.in(query)).',
  );
}

/** `updates` is undefined for a delete. */
export function compileBulk(
  tree: QueryNode,
  settings: Settings,
  updates: readonly UpdateNode[] | undefined,
  output: BulkOutput,
): CompiledBulk {
  const { operation } = settings;
  refusePreloads(tree, `in ${operation}`);
  if (tree.select ?? tree.having ?? tree.groupBy[0]) {
    throw invalidQuery(`${operation} takes no select, groupBy or having. For the documents, pass { returning: true }.`);
  }
  const scope = startPlan(tree, settings);
  const { plan } = scope;
  const stage = planStage(tree, scope, 'root');
  const target = targetOf(tree, stage.result, settings);
  let patch = updates && planPatch(updates, target, stage.scope);
  if (plan.queries.some(({ query }) => query.dropsCondition)) throw droppedCondition(operation);

  const steps: Step[] = stepsOf(stage);
  let document = target.row.aql;
  const { kind } = tree.from.source;
  if (tree.joins.length > 0 || (kind !== 'class' && kind !== 'name')) {
    // A document may be in several rows, and must be written once.
    const [key, patches] = [plan.variable('key'), plan.variable('patches')];
    steps.push({
      kind: 'collect',
      keys: [[key, attribute(document, '_key')]],
      aggregates: [],
      into: patch && [patches, patch],
    });
    document = key;
    patch &&= itemAt(patches, 0);
  }
  const { collection, schema } = target;
  steps.push(
    patch ? { kind: 'update', target: document, patch, collection } : { kind: 'remove', target: document, collection },
  );
  const written: Aql = { kind: 'variable', name: patch ? 'NEW' : 'OLD' };
  if (output !== 'nothing') steps.push(returning(output === 'ids' ? attribute(written, '_id') : written));
  const load = output === 'documents' ? loaderOf(target.row.typing) : asItIs;
  return { ...finishPlan(scope, settings, { steps, load, readOnly: false }), schema, collection };
}
