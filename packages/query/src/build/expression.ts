import { didYouMean } from 'arango-ecto/errors';
import { checkKeys, invalidQuery } from '../errors';
import { bindingNode, fieldNode, operationNode } from '../tree/create';
import type { BindingNode, EachNode, ExprNode, Operator, OrderNode } from '../tree/nodes';
import { describeNode } from '../tree/walk';
import type { Expr, OrderOptions } from '../types/expressions';
import { inCallback, refuseAsPrimitive, track, type Tracked } from './callbacks';
import { type Branded, comparand, expression, operand, shape, TAKE } from './operands';

/** The brand of an ordering. */
export const ORDER = Symbol.for('arango-ecto.ordering');

export function orderNode(by: ExprNode, direction: unknown, { nulls }: OrderOptions = {}): OrderNode {
  if (direction !== 'asc' && direction !== 'desc') {
    throw invalidQuery(`The order of ${describeNode(by)} must be 'asc' or 'desc'.`);
  }
  if (nulls !== undefined && nulls !== 'first' && nulls !== 'last') throw invalidQuery("nulls is 'first' or 'last'.");
  return Object.freeze({ kind: 'order', by, direction, nulls });
}

export function propertyNode(of: ExprNode, key: string | number): ExprNode {
  return Object.freeze({ kind: 'property', of, key });
}

class Expression implements Branded, Tracked {
  used = false;

  constructor(readonly node: ExprNode) {
    track(this);
  }

  [TAKE](): ExprNode {
    this.used = true;
    return this.node;
  }

  [Symbol.toPrimitive](): never {
    return refuseAsPrimitive();
  }
}

/** The expression of a node, with the methods of `Expr`. */
export function wrap<V>(node: ExprNode): Expr<V> {
  return new Expression(node) as unknown as Expr<V>;
}

export function operation<V>(operator: Operator, operands: ExprNode[], options?: object): Expr<V> {
  return wrap(operationNode(operator, operands, options));
}

type Method = (subject: ExprNode, ...args: never[]) => unknown;

const compares =
  (operator: Operator, arity = 1): Method =>
  (subject, first, second) =>
    arity === 1
      ? operation(operator, [subject, comparand(subject, first)])
      : operation(operator, [subject, comparand(subject, first), comparand(subject, second)]);

const testsText =
  (operator: Operator): Method =>
  (subject, text, options: object = {}) => {
    checkKeys(options, ['ignoreCase'], `${operator}()`);
    return operation(operator, [subject, comparand(subject, text)], options);
  };

const computes =
  (operator: Operator): Method =>
  (subject, ...args) =>
    operation(operator, [subject, ...args.map(operand)]);

const orders =
  (direction: 'asc' | 'desc'): Method =>
  (subject, options) => ({ direction, [ORDER]: orderNode(subject, direction, options) });

const iterates =
  (mode: EachNode['mode']): Method =>
  (list, callback: (item: unknown) => unknown) => {
    const binding = bindingNode(`an item of ${describeNode(list)}`);
    const body = inCallback([binding], () => {
      const result = callback(rowRef(binding));
      return mode === 'map' ? shape(result) : expression(result, `${mode}()`);
    });
    return wrap(Object.freeze({ kind: 'each', mode, list, binding, body }));
  };

const each = <K extends string>(names: K[], make: (name: K) => Method): Record<K, Method> =>
  Object.fromEntries(names.map((name) => [name, make(name)])) as Record<K, Method>;

const METHODS: Record<Exclude<keyof Expr<unknown>, '$type'>, Method> = {
  ...each(['eq', 'ne', 'gt', 'gte', 'lt', 'lte', 'in', 'notIn', 'has', 'hasAny', 'hasAll'], compares),
  ...each(['like', 'startsWith', 'endsWith', 'contains', 'regex'], testsText),
  ...each(['isNull', 'isNotNull', 'isEmpty', 'length', 'lower', 'upper', 'trim', 'concat'], computes),
  ...each(['add', 'sub', 'mul', 'div', 'mod', 'abs', 'round', 'floor', 'ceil'], computes),
  ...each(['asc', 'desc'], orders),
  ...each(['some', 'every', 'filter', 'map'], iterates),
  between: compares('between', 2),
  substring: (subject, start, length) =>
    computes('substring')(subject, start, ...(length === undefined ? [] : [length])),
  at(subject, position: number) {
    if (!Number.isSafeInteger(position)) throw invalidQuery('at() needs a whole number.');
    return ref(propertyNode(subject, position));
  },
  datePart: (subject, unit) => operation('datePart', [subject], { unit }),
  dateTrunc: (subject, unit) => operation('dateTrunc', [subject], { unit }),
  dateAdd: (subject, amount, unit) => operation('dateAdd', [subject, operand(amount)], { unit }),
  dateDiff: (subject, until, unit) => operation('dateDiff', [subject, operand(until)], { unit }),
};

for (const [name, method] of Object.entries(METHODS)) {
  Object.defineProperty(Expression.prototype, name, {
    value(this: Expression, ...args: never[]): unknown {
      return method(this[TAKE](), ...args);
    },
  });
}

/** For the methods that JavaScript's own values have. */
const HINTS = new Map([
  ['then', 'The callback of a query cannot be async.'],
  ['includes', 'Use has() on a list, and contains() on a text.'],
  ['equals', 'Use eq().'],
  ['toLowerCase', 'Use lower().'],
  ['toUpperCase', 'Use upper().'],
  ['and', 'Write and(a, b).'],
  ['or', 'Write or(a, b).'],
]);

/**
 * A row or a field. Whether `u.meta.desc` is a field or a method shows only when it is called, so a reference is both:
 * reading a property extends the path, and calling it applies the method of that name to the path so far.
 */
class Reference implements ProxyHandler<() => void>, Tracked {
  used = false;

  constructor(
    private readonly parent: Reference | undefined,
    private readonly name: string,
    private node?: ExprNode,
  ) {}

  take(): ExprNode {
    this.used = true;
    if (this.node) return this.node;
    const of = this.parent!.take();
    if (of.kind !== 'field') return (this.node = propertyNode(of, this.name));
    // Spreading a frozen list is slow, and most fields sit right on their row.
    return (this.node = fieldNode(of.binding, of.path.length === 0 ? [this.name] : [...of.path, this.name]));
  }

  get(_target: unknown, name: string | symbol): unknown {
    if (name === TAKE) return () => this.take();
    if (typeof name === 'symbol') return name === Symbol.toPrimitive ? refuseAsPrimitive : undefined;
    const child = new Reference(this, name);
    track(child);
    return new Proxy(CALLABLE, child);
  }

  has(_target: unknown, name: string | symbol): boolean {
    return name === TAKE;
  }

  apply(_target: unknown, _self: unknown, args: never[]): unknown {
    this.used = true;
    if (this.parent && Object.hasOwn(METHODS, this.name)) {
      return METHODS[this.name as keyof typeof METHODS](this.parent.take(), ...args);
    }
    const hint = HINTS.get(this.name) ?? didYouMean(this.name, Object.keys(METHODS));
    throw invalidQuery(`${describeNode(this.take())} is no operator of a query. ${hint}`);
  }

  ownKeys(): never {
    throw invalidQuery('A row cannot be spread in a query. Select it whole, as in { user: u }, or name its fields.');
  }
}

const CALLABLE = (): void => undefined;

/** A reference to the value of a node, whose properties are references too. */
export function ref<T>(node: ExprNode): T {
  return new Proxy(CALLABLE, new Reference(undefined, '', node)) as T;
}

export function rowRef(binding: BindingNode): unknown {
  return ref(fieldNode(binding));
}
