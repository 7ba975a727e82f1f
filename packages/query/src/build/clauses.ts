// Reads the arguments of the builder's methods.
import { isPlainObject } from 'arango-ecto/schema';
import { checkKeys, invalidQuery } from '../errors';
import { fieldNode, junction, operationNode } from '../tree/create';
import type { BindingNode, ExprNode, OrderNode, UpdateNode } from '../tree/nodes';
import type { Depth } from '../types/clauses';
import { inCallback } from './callbacks';
import { ORDER, orderNode, rowRef } from './expression';
import { comparand, expression, isExpression, operand, refusePromise } from './operands';

type Bindings = readonly BindingNode[];

/** Calls a callback with a reference for each binding, and reads its result. */
export function callWithRows<N>(callback: unknown, bindings: Bindings, place: string, read: (result: unknown) => N): N {
  if (typeof callback !== 'function') throw invalidQuery(`${place} needs a callback, as in ${place}((u) => u.name).`);
  return inCallback(bindings, () => {
    const result: unknown = bindings.length === 1 ? callback(rowRef(bindings[0]!)) : callback(...bindings.map(rowRef));
    refusePromise(result);
    return read(result);
  });
}

/** Undefined for an empty object, which asks for nothing. */
export function readCondition(given: unknown, bindings: Bindings, place: string): ExprNode | undefined {
  if (isExpression(given)) return expression(given, place);
  if (typeof given === 'function') return callWithRows(given, bindings, place, (result) => expression(result, place));
  if (!isPlainObject(given)) {
    refusePromise(given);
    throw invalidQuery(`${place} needs a callback, or an object of fields and values.`);
  }
  const equalities = Object.keys(given).map((name) => {
    const field = fieldNode(bindings[0]!, [name]);
    return operationNode('eq', [field, comparand(field, given[name])]);
  });
  return equalities.length > 0 ? junction('and', equalities) : undefined;
}

function readSortKey(key: unknown): OrderNode {
  if (typeof key === 'object' && key !== null && ORDER in key) return key[ORDER] as OrderNode;
  return orderNode(expression(key, 'orderBy'), 'asc');
}

export function readOrder(given: unknown, bindings: Bindings, direction?: unknown): OrderNode[] {
  if (typeof given === 'string')
    return [orderNode(fieldNode(bindings[0]!, [given]), direction === undefined ? 'asc' : direction)];
  if (direction !== undefined)
    throw invalidQuery('orderBy takes a direction only after a field name. In a callback, write u.name.desc().');
  if (isPlainObject(given))
    return Object.entries(given).flatMap(([name, way]) => readOrder(name, bindings, way ?? null));
  return callWithRows(given, bindings, 'orderBy', (keys) =>
    Array.isArray(keys) ? keys.map(readSortKey) : [readSortKey(keys)],
  );
}

export function checkCount(count: unknown, place: string): number {
  if (Number.isSafeInteger(count) && (count as number) >= 0) return count as number;
  const given = typeof count === 'number' ? count : `a value of type ${typeof count}`;
  throw invalidQuery(`${place} needs a whole number from 0 up, but got ${given}.`);
}

/** A limit or an offset, which the server must know before it reads a row. */
export function readCount(given: unknown, place: string): ExprNode {
  const node = operand(given);
  if (node.kind !== 'placeholder') checkCount(node.kind === 'value' ? node.value : node, place);
  return node;
}

export function readDepth(depth: Depth): readonly [number, number] {
  const [min, max] = Array.isArray(depth) ? depth : [depth, depth];
  if (checkCount(min, 'A depth') > checkCount(max, 'A depth')) {
    throw invalidQuery(`The depth [${min}, ${max}] is backwards. Put the smaller number first.`);
  }
  return Object.freeze([min, max] as const);
}

const UPDATE_OPERATORS = ['set', 'inc', 'push', 'pull'] as const;

function readUpdateObject(given: unknown): UpdateNode[] {
  refusePromise(given);
  if (!isPlainObject(given)) throw invalidQuery('updateAll needs changes, such as { set: { name } }.');
  checkKeys(given, UPDATE_OPERATORS, 'updateAll');
  return UPDATE_OPERATORS.flatMap((operator) => {
    const changes = given[operator] ?? {};
    refusePromise(changes);
    if (typeof changes !== 'object' || Array.isArray(changes))
      throw invalidQuery(`${operator} needs an object of fields and values.`);
    return Object.entries(changes)
      .filter(([, value]) => value !== undefined)
      .map(([field, value]) => Object.freeze({ operator, field, value: operand(value) }));
  });
}

export function readUpdates(given: unknown, bindings: Bindings): UpdateNode[] {
  return typeof given === 'function'
    ? callWithRows(given, bindings, 'updateAll', readUpdateObject)
    : readUpdateObject(given);
}
