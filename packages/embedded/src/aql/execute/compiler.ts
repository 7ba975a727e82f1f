import { ArangoError, ErrorNum } from '../../errors';
import { resolveFunction } from '../../functions';
import type { Hit } from '../../search';
import { finiteOrNull, getAttribute, hashKey, setAttribute, toBool, toInteger, toNumber, toText } from '../../values';
import type { Value, ValueObject } from '../../values';
import type { Call, Expression, ExpressionOf } from '../syntax/ast';
import { compileArrayTest, compileExpansion, compileQuantified } from './array-operators';
import type { QueryContext } from './context';
import { ARITHMETIC, COMPARISONS, elementAt, rangeArray } from './operators';

/** The value of every variable, by slot. A query has one row, which its statements change as they go. */
export type Row = Value[];

export type Evaluate = (row: Row) => Value;

/** Finds the hit that answers a call such as `BM25(doc)`, if a search in scope can. */
export type HitFinder = (call: Call) => ((row: Row) => Hit) | undefined;

const SHORTEST_HASHED_LIST = 8;

/** Turns checked expressions into closures. */
export class Compiler {
  readonly #findHit: HitFinder | undefined;

  constructor(
    readonly context: QueryContext,
    findHit?: HitFinder,
  ) {
    this.#findHit = findHit;
  }

  compile(node: Expression): Evaluate {
    switch (node.kind) {
      case 'literal':
        return () => node.value;
      case 'collection':
        return () => node.name;
      case 'variable': {
        const { slot } = node.variable;
        return (row) => row[slot] ?? null;
      }
      case 'attribute': {
        const object = this.compile(node.object);
        const { name } = node;
        return (row) => getAttribute(object(row), name);
      }
      case 'index': {
        const [object, index] = [this.compile(node.object), this.compile(node.index)];
        return (row) => elementAt(object(row), index(row));
      }
      case 'array': {
        const items = node.items.map((item) => this.compile(item));
        return (row) => items.map((item) => item(row));
      }
      case 'range': {
        const [from, to] = [this.compile(node.from), this.compile(node.to)];
        return (row) => rangeArray(toInteger(from(row)), toInteger(to(row)), this.context);
      }
      case 'object':
        return this.#object(node);
      case 'unary':
        return this.#unary(node);
      case 'arithmetic':
        return this.#arithmetic(node);
      case 'comparison':
        return this.#comparison(node);
      case 'logical':
        return this.#logical(node);
      case 'ternary':
        return this.#ternary(node);
      case 'call':
        return this.#call(node);
      case 'quantified':
        return compileQuantified(node, this);
      case 'expansion':
        return compileExpansion(node, this);
      case 'arrayTest':
        return compileArrayTest(node, this);
      default:
        throw new ArangoError(ErrorNum.INTERNAL, `an unchecked '${node.kind}' node cannot be evaluated`);
    }
  }

  #object({ entries }: ExpressionOf<'object'>): Evaluate {
    const members = entries.map(({ key, value }) => ({
      key: typeof key === 'string' ? key : this.compile(key),
      value: this.compile(value),
    }));
    return (row) => {
      const object: ValueObject = {};
      for (const { key, value } of members) {
        const name = typeof key === 'string' ? key : toText(key(row));
        // Of two equal keys the first wins.
        if (!Object.hasOwn(object, name)) setAttribute(object, name, value(row));
      }
      return object;
    };
  }

  #unary(node: ExpressionOf<'unary'>): Evaluate {
    const operand = this.compile(node.operand);
    if (node.operator === '!') return (row) => !toBool(operand(row));
    const sign = node.operator === '-' ? -1 : 1;
    return (row) => finiteOrNull(sign * toNumber(operand(row)));
  }

  #arithmetic(node: ExpressionOf<'arithmetic'>): Evaluate {
    const [left, right] = [this.compile(node.left), this.compile(node.right)];
    const apply = ARITHMETIC[node.operator];
    const divides = node.operator === '/' || node.operator === '%';
    return (row) => {
      const [first, second] = [toNumber(left(row)), toNumber(right(row))];
      if (divides && second === 0) this.context.warn(ErrorNum.QUERY_DIVISION_BY_ZERO, 'division by zero');
      return finiteOrNull(apply(first, second));
    };
  }

  #comparison(node: ExpressionOf<'comparison'>): Evaluate {
    const left = this.compile(node.left);
    if (node.operator.endsWith('IN')) {
      const isMember = this.#membership(node.right);
      const wanted = node.operator === 'IN';
      return (row) => isMember(left(row), row) === wanted;
    }
    const right = this.compile(node.right);
    const test = COMPARISONS[node.operator];
    return (row) => test(left(row), right(row));
  }

  /** The test gives undefined if there is no array to look in, so that `IN` and `NOT IN` are both false. */
  #membership(list: Expression): (item: Value, row: Row) => boolean | undefined {
    if (list.kind === 'range') {
      const bounds = [this.compile(list.from), this.compile(list.to)];
      return (item, row) => {
        const ends = bounds.map((bound) => toInteger(bound(row)));
        return Number.isInteger(item) && Math.min(...ends) <= Number(item) && Number(item) <= Math.max(...ends);
      };
    }
    const evaluate = this.compile(list);
    // A long list that comes up again, such as the result of an earlier subquery, is turned into a set.
    let latest: { items: Value[]; keys?: Set<string> } | undefined;
    return (item, row) => {
      const items = evaluate(row);
      if (!Array.isArray(items)) return undefined;
      if (items === latest?.items) return (latest.keys ??= new Set(items.map(hashKey))).has(hashKey(item));
      if (items.length >= SHORTEST_HASHED_LIST) latest = { items };
      return COMPARISONS.IN(item, items);
    };
  }

  #logical(node: ExpressionOf<'logical'>): Evaluate {
    const [left, right] = [this.compile(node.left), this.compile(node.right)];
    const goesOnIf = node.operator === 'AND';
    return (row) => {
      const first = left(row);
      return toBool(first) === goesOnIf ? right(row) : first;
    };
  }

  #ternary(node: ExpressionOf<'ternary'>): Evaluate {
    const condition = this.compile(node.condition);
    const consequent = node.consequent && this.compile(node.consequent);
    const alternative = this.compile(node.alternative);
    return (row) => {
      const tested = condition(row);
      if (!toBool(tested)) return alternative(row);
      return consequent ? consequent(row) : tested;
    };
  }

  #call(node: Call): Evaluate {
    const args = node.args.map((argument) => this.compile(argument));
    const evaluateArgs = (row: Row): Value[] => args.map((argument) => argument(row));
    const hit = this.#findHit?.(node);
    if (hit) return (row) => hit(row).answer(node.name, evaluateArgs(row));
    const { call } = resolveFunction(node.name, args.length);
    return (row) => call(evaluateArgs(row), this.context);
  }
}
