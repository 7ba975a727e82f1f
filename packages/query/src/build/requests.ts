// Filters and orders that come from outside, such as a query string, checked against a schema.
import { didYouMean } from 'arango-ecto/errors';
import {
  type Class,
  type Codec,
  embeddedSchema,
  Invalid,
  isPlainObject,
  scalarTypes,
  schemaOf,
} from 'arango-ecto/schema';
import { QueryError } from '../errors';
import { unknownField } from '../plan/fields';
import { operationNode } from '../tree/create';
import type { ExprNode } from '../tree/nodes';
import type { Expr, Ordering, Typed } from '../types/expressions';
import { wrap } from './expression';
import { and } from './functions';
import { expression, operand } from './operands';

export interface RequestOptions {
  /** The fields and paths that may be used. By default all that are stored and neither `hidden` nor `redact`. */
  fields?: readonly string[];
}

type Check = (type: Codec) => boolean;

const MAX_ENTRIES = 100;
const isScalar: Check = ({ kind }) => !['array', 'embed', 'map', 'geo', 'vector', 'json'].includes(kind);
const isSortable: Check = (type) => isScalar(type) && type.kind !== 'bigint' && type.kind !== 'decimal';
const isText: Check = ({ kind }) => kind === 'string';
const isList: Check = ({ item }) => item !== undefined && isScalar(item);

const OPERATORS = {
  ...{ eq: isScalar, ne: isScalar, in: isScalar, notIn: isScalar, isNull: () => true },
  ...{ lt: isSortable, lte: isSortable, gt: isSortable, gte: isSortable },
  ...{ startsWith: isText, endsWith: isText, contains: isText, has: isList, hasAny: isList, hasAll: isList },
} satisfies Record<string, Check>;

const refusal = (message: string): QueryError => new QueryError('invalid_filter', message);
const quoted = (text: unknown): string => (typeof text === 'string' ? JSON.stringify(text.slice(0, 80)) : 'that');

/** The type of each field, and of each field inside an embed, by dotted path. */
function usableFields(
  target: Class,
  { fields }: RequestOptions,
  prefix = '',
  parents: Class[] = [],
): [string, Codec][] {
  return schemaOf(target).fieldList.flatMap((field) => {
    const path = prefix + field.name;
    if (field.virtual || (!fields && (field.hidden || field.redact))) return [];
    const embed = field.type.item ? undefined : embeddedSchema(field.type)?.class;
    const inner =
      embed && !parents.includes(embed) ? usableFields(embed, { fields }, `${path}.`, [...parents, embed]) : [];
    return fields?.includes(path) === false ? inner : [[path, field.type] as [string, Codec], ...inner];
  });
}

/** A slip in `fields` is the program's, and must not reach its clients as their own. */
function allowedFields(target: Class, options: RequestOptions): [string, Codec][] {
  const usable = usableFields(target, options);
  const unknown = options.fields?.find((name) => !usable.some(([path]) => path === name));
  if (unknown === undefined) return usable;
  throw unknownField([schemaOf(target)], unknown);
}

function typeOf(usable: Map<string, Codec>, field: unknown, verb: string): Codec {
  const type = usable.get(field as string);
  if (type) return type;
  throw refusal(
    `Cannot ${verb} by ${quoted(field)}. ${didYouMean(typeof field === 'string' ? field.slice(0, 80) : '', usable.keys())}`,
  );
}

function entriesOf(given: unknown): unknown[] {
  const entries = given == null ? [] : [given].flat();
  if (entries.length > MAX_ENTRIES) throw refusal(`A request may have at most ${MAX_ENTRIES} filters or sort keys.`);
  return entries;
}

function fieldOf(row: unknown, path: string): ExprNode {
  const field = path.split('.').reduce((of, name) => (of as Record<string, unknown>)[name], row);
  return expression(field, 'A filter');
}

function readFilter(usable: Map<string, Codec>, filter: unknown): (row: unknown) => Expr<boolean> {
  if (!isPlainObject(filter)) throw refusal('A filter is an object with field, operator and value.');
  const stray = Object.keys(filter).find((key) => !['field', 'operator', 'value'].includes(key));
  if (stray !== undefined) throw refusal(`A filter has field, operator and value, and no ${quoted(stray)}.`);
  const type = typeOf(usable, filter.field, 'filter');
  const field = filter.field as string;
  const fitting = Object.entries(OPERATORS).flatMap(([name, fits]) => (fits(type) ? [name] : []));
  const operator = (filter.operator ?? 'eq') as keyof typeof OPERATORS;
  if (!fitting.includes(operator)) {
    throw refusal(`The operator ${quoted(operator)} does not apply to ${field}. Choose from: ${fitting.join(', ')}.`);
  }
  const takesText = OPERATORS[operator] === isText;
  const valueType = operator === 'isNull' ? scalarTypes.boolean : takesText ? scalarTypes.string : (type.item ?? type);
  const cast = (value: unknown): unknown => {
    if (value == null) throw refusal(`The filter on ${field} has no value. Use isNull to match a missing one.`);
    const typed = (valueType.base ?? valueType).cast(value);
    if (typed instanceof Invalid) throw refusal(`The value of the filter on ${field} ${typed.message}.`);
    return typed;
  };
  if (operator === 'isNull') {
    const test = cast(filter.value ?? true) ? 'isNull' : 'isNotNull';
    return (row) => wrap(operationNode(test, [fieldOf(row, field)]));
  }
  const takesList = ['in', 'notIn', 'hasAny', 'hasAll'].includes(operator);
  const value = operand(takesList ? [filter.value].flat().map(cast) : cast(filter.value));
  return (row) => wrap(operationNode(operator, [fieldOf(row, field), value]));
}

/**
 * Makes a condition from a request's filters: `{ field, operator, value }`, or a list of them that must all hold.
 * Values are cast as params are. Anything amiss throws code `invalid_filter`, with a message fit for the client.
 *
 * @example
 * from(User).where(parseFilter(User, [{ field: 'karma', operator: 'gte', value: '5' }], { fields: ['karma'] }));
 */
export function parseFilter<T extends object>(
  schema: Class<T>,
  filters: unknown,
  options: RequestOptions = {},
): (row: Typed<T>) => Expr<boolean> {
  const usable = new Map(allowedFields(schema, options));
  const conditions = entriesOf(filters).map((filter) => readFilter(usable, filter));
  return (row) => and(...conditions.map((condition) => condition(row)));
}

/**
 * Makes an order from a request's text, such as `name,-karma`, or a list of such texts. A minus means descending.
 * Anything amiss throws code `invalid_filter`.
 */
export function parseOrder<T extends object>(
  schema: Class<T>,
  order: unknown,
  options: RequestOptions = {},
): (row: Typed<T>) => Ordering[] {
  const usable = new Map(allowedFields(schema, options).filter(([, type]) => isSortable(type)));
  const texts = entriesOf(order).flatMap((entry) => (typeof entry === 'string' ? entry.split(',') : [entry]));
  const keys = entriesOf(texts).flatMap((entry) => {
    if (typeof entry !== 'string') throw refusal('An order is text such as "name,-karma".');
    const field = entry.trim().replace(/^[+-]/, '');
    if (entry.trim() === '') return [];
    typeOf(usable, field, 'sort');
    return [{ field, direction: entry.trim().startsWith('-') ? 'desc' : 'asc' } as const];
  });
  return (row) => keys.map(({ field, direction }) => wrap(fieldOf(row, field))[direction]());
}
