import type { Class, FieldKey } from 'arango-ecto/schema';
import { invalidQuery } from '../errors';
import type { ExprNode } from '../tree/nodes';
import type { Expr, Typed } from '../types/expressions';
import { wrap } from './expression';
import { isExpression, operand } from './operands';

function readPart(given: unknown, at: number): ExprNode {
  if (given === undefined) {
    throw invalidQuery(`Value ${at + 1} of an aql template is undefined. Pass null, or an empty aql\`\` for nothing.`);
  }
  const isClass = typeof given === 'function' && !isExpression(given);
  return isClass ? Object.freeze({ kind: 'collection', target: given as Class }) : operand(given);
}

function fragment<V>(strings: readonly string[], values: readonly unknown[]): Expr<V> {
  return wrap(Object.freeze({ kind: 'fragment', strings, parts: Object.freeze(values.map(readPart)) }));
}

/**
 * AQL as an expression, or as a whole statement for `repo.query`. A value in it is bound, a class stands for its
 * collection or view, and expressions, queries and other fragments are written in place.
 *
 * @example
 * from(User).select((u) => aql<string>`UPPER(${u.name})`);
 * await repo.query(aql`FOR u IN ${User} FILTER u.${aql.field(User, 'name')} == ${name} RETURN u`);
 */
export function aql<V = unknown>(text: TemplateStringsArray, ...values: unknown[]): Expr<V> {
  // Parsed JSON cannot make an array with a `raw` property, so no input is ever taken for query text.
  if (!Array.isArray(text) || !Array.isArray(text.raw) || text.some((piece) => piece === undefined)) {
    throw invalidQuery('aql is a template tag: write aql`RETURN ${value}`, with any backslash doubled.');
  }
  return fragment(text, values);
}

/** The stored name of a field, or the path to one inside embeds, to follow a dot. */
aql.field = function field<T>(schema: Class<T>, name: FieldKey<T>, ...inner: string[]): Typed<never> {
  const path = Object.freeze([name as string, ...inner]);
  return wrap(Object.freeze({ kind: 'attribute', target: schema as Class, path }));
};

/** One attribute name, whatever it holds, to follow a dot. */
aql.attribute = function attribute(name: string): Typed<never> {
  if (typeof name !== 'string' || name === '') throw invalidQuery('aql.attribute needs a name.');
  return wrap(Object.freeze({ kind: 'attribute', target: undefined, path: Object.freeze([name]) }));
};

/** A collection or view that has no class. */
aql.collection = function collection(name: string): Typed<never> {
  if (typeof name !== 'string' || name === '') throw invalidQuery('aql.collection needs a name.');
  return wrap(Object.freeze({ kind: 'collection', target: name }));
};

/** Several fragments or values in a row, with a fragment such as aql`, ` between them, or else a space. */
aql.join = function join<V = unknown>(parts: readonly unknown[], separator: Typed<unknown> = aql``): Expr<V> {
  if (!isExpression(separator)) throw invalidQuery('The separator of aql.join is a fragment, such as aql`, `.');
  // It counts as used even where there is nothing to separate.
  operand(separator);
  const values = parts.flatMap((part, at) => (at === 0 ? [part] : [separator, part]));
  return fragment(['', ...values.map(() => ' ')], values);
};
