import { ErrorNum } from '../../errors';
import { toBool, toInteger, type Value } from '../../values';
import type { ArrayTest, Expansion, ExpressionOf, Quantifier } from '../syntax/ast';
import type { Compiler, Evaluate, Row } from './compiler';
import type { QueryContext } from './context';
import { CELL_BYTES } from './memory';
import { COMPARISONS } from './operators';

type QuantityTest = (matches: number, total: number, row: Row) => boolean;

function compileQuantifier(quantifier: Quantifier, compiler: Compiler): QuantityTest {
  switch (quantifier.kind) {
    case 'all':
      return (matches, total) => matches === total;
    case 'any':
      return (matches) => matches > 0;
    case 'none':
      return (matches) => matches === 0;
    case 'atLeast': {
      const count = compiler.compile(quantifier.count);
      return (matches, _total, row) => matches >= leastCount(count(row), compiler.context);
    }
    case 'between': {
      const [min, max] = [compiler.compile(quantifier.min), compiler.compile(quantifier.max)];
      return (matches, _total, row) => matches >= toInteger(min(row)) && matches <= toInteger(max(row));
    }
  }
}

function leastCount(value: Value, context: QueryContext): number {
  const count = typeof value === 'number' ? Math.max(Math.trunc(value), 0) : 0;
  if (count !== value) {
    context.warn(
      ErrorNum.QUERY_FUNCTION_ARGUMENT_TYPE_MISMATCH,
      'AT LEAST expects a whole number that is not negative',
    );
  }
  return count;
}

function countMatches(items: readonly Value[], test: (item: Value) => boolean, { pacer }: QueryContext): number {
  let matches = 0;
  for (const item of items) {
    pacer.step();
    if (test(item)) matches++;
  }
  return matches;
}

/** `list ALL == value` and its like. False for anything but an array. */
export function compileQuantified(node: ExpressionOf<'quantified'>, compiler: Compiler): Evaluate {
  const [left, right] = [compiler.compile(node.left), compiler.compile(node.right)];
  const isEnough = compileQuantifier(node.quantifier, compiler);
  const test = COMPARISONS[node.operator];
  const needsList = node.operator.endsWith('IN');
  return (row) => {
    const [items, operand] = [left(row), right(row)];
    if (!Array.isArray(items) || (needsList && !Array.isArray(operand))) return false;
    const matches = countMatches(items, (item) => test(item, operand), compiler.context);
    return isEnough(matches, items.length, row);
  };
}

/** `list[? quantifier FILTER condition]`. False for anything but an array. */
export function compileArrayTest(node: ArrayTest, compiler: Compiler): Evaluate {
  const source = compiler.compile(node.source);
  const filter = node.filter && compiler.compile(node.filter);
  const isEnough = compileQuantifier(node.quantifier, compiler);
  const { slot } = node.element;
  return (row) => {
    const items = source(row);
    if (!Array.isArray(items)) return false;
    const passes = (item: Value): boolean => {
      row[slot] = item;
      return !filter || toBool(filter(row));
    };
    return isEnough(countMatches(items, passes, compiler.context), items.length, row);
  };
}

/** `list[* FILTER … LIMIT … RETURN …]`. Empty for anything but an array. */
export function compileExpansion(node: Expansion, compiler: Compiler): Evaluate {
  const source = compiler.compile(node.source);
  const projection = compiler.compile(node.projection);
  const [filter, offset, count] = [node.filter, node.offset, node.count].map((part) => part && compiler.compile(part));
  const { pacer, memory } = compiler.context;
  const { slot } = node.element;
  return (row) => {
    const items = source(row);
    let toSkip = offset ? toInteger(offset(row)) : 0;
    const wanted = count ? toInteger(count(row)) : Infinity;
    const results: Value[] = [];
    if (!Array.isArray(items) || toSkip < 0) return results;

    let bytes = 0;
    for (const item of node.levels > 1 ? flatten(items, node.levels - 1) : items) {
      if (results.length >= wanted) break;
      pacer.step();
      row[slot] = item;
      if ((filter && !toBool(filter(row))) || toSkip-- > 0) continue;
      const result = projection(row);
      bytes += result === item ? CELL_BYTES : memory.sizeOf(result);
      memory.reserve(bytes);
      results.push(result);
    }
    return results;
  };
}

function* flatten(items: readonly Value[], levels: number): Generator<Value> {
  for (const item of items) {
    if (levels > 0 && Array.isArray(item)) yield* flatten(item, levels - 1);
    else yield item;
  }
}
