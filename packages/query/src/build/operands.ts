// Turns what a program passes to the builder into nodes.
import { types } from 'node:util';
import { abandonPromise } from 'arango-ecto/errors';
import { isPlainObject } from 'arango-ecto/schema';
import { invalidQuery, QueryError, requireValue } from '../errors';
import { valueNode } from '../tree/create';
import type { ExprNode } from '../tree/nodes';
import { describeNode } from '../tree/walk';

/** The brand of an expression. JSON cannot carry a symbol, so parsed input is always a value. */
export const TAKE = Symbol.for('arango-ecto.expression');

export interface Branded {
  /** Gives the node, and notes that the expression was used. */
  [TAKE](): ExprNode;
}

export function isExpression(value: unknown): value is Branded {
  return (typeof value === 'object' || typeof value === 'function') && value !== null && TAKE in value;
}

export function refusePromise(given: unknown): void {
  if (!abandonPromise(given)) return;
  throw invalidQuery(
    'A query was given a promise. Await the value before you build it; its callbacks cannot be async.',
  );
}

/** Deeper than this no value is accepted, and a cycle ends here. */
const MAX_DEPTH = 150;

/** A copy of what a program could change after building the query. */
function snapshot(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' && typeof value !== 'function') return value;
  if (isExpression(value)) {
    throw invalidQuery('Outside select, an object cannot hold an expression. Write it as aql`{ name: ${u.name} }`.');
  }
  if (depth > MAX_DEPTH) throw tooNested();
  if (types.isDate(value)) return new Date(value);
  if (types.isTypedArray(value)) return value.slice();
  if (Array.isArray(value)) return Object.freeze(Array.from(value, (item) => snapshot(item, depth + 1)));
  if (!isPlainObject(value)) {
    refusePromise(value);
    return value;
  }
  return Object.freeze(
    Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, snapshot(inner, depth + 1)])),
  );
}

function tooNested(): QueryError {
  return new QueryError('invalid_value', `A value in the query nests more than ${MAX_DEPTH} deep, or contains itself.`);
}

/** An expression, a list with expressions in it, or else a value. */
export function operand(given: unknown): ExprNode {
  if (isExpression(given)) return given[TAKE]();
  if (Array.isArray(given) && given.some(isExpression)) return tupleNode(given.map(operand));
  return valueNode(snapshot(given));
}

/** The other side of a comparison with `subject`. */
export function comparand(subject: ExprNode, given: unknown): ExprNode {
  if (given == null) requireValue(given, describeNode(subject));
  if (Array.isArray(given)) for (const item of given) if (item == null) requireValue(item, describeNode(subject));
  return operand(given);
}

/** Something that must be an expression. `place` names the function or clause that got it. */
export function expression(given: unknown, place: string): ExprNode {
  if (isExpression(given)) return given[TAKE]();
  refusePromise(given);
  const hint =
    typeof given === 'boolean'
      ? 'Operators such as ===, ! and > run at once in JavaScript: write u.name.eq(value) or not(...).'
      : given === undefined
        ? 'Does the callback lack a return?'
        : Array.isArray(given)
          ? 'Combine several conditions with and(...list) or or(...list).'
          : 'Build one from the rows, as in (u) => u.name.eq(value), or wrap a value in expr().';
  throw invalidQuery(`${place} needs an expression, but got ${kindOfValue(given)}. ${hint}`);
}

function kindOfValue(given: unknown): string {
  if (given == null) return String(given);
  if (Array.isArray(given)) return 'a list';
  return typeof given === 'object' ? 'an object' : `a ${typeof given}`;
}

function tupleNode(values: ExprNode[]): ExprNode {
  return Object.freeze({ kind: 'tuple', values: Object.freeze(values) });
}

/** What `select` returns: expressions and values, in objects and lists. */
export function shape(given: unknown, depth = 0): ExprNode {
  if (isExpression(given)) return given[TAKE]();
  if (depth > MAX_DEPTH) throw tooNested();
  if (Array.isArray(given)) return tupleNode(given.map((item) => shape(item, depth + 1)));
  if (given === undefined) throw invalidQuery('A select holds undefined. Does its callback lack a return?');
  if (!isPlainObject(given)) return operand(given);
  const keys = Object.freeze(Object.keys(given));
  return Object.freeze({
    kind: 'object',
    keys,
    values: Object.freeze(keys.map((key) => shape(given[key], depth + 1))),
  });
}
