import { compare, distinct, hashKey, type Value } from '../values';
import { expectArray, expectList } from './arguments';
import { define, type CallContext, type FunctionDefinition } from './definition';
import { reserveElements } from './limits';

function concatenate(lists: Value[][], context: CallContext): Value[] {
  reserveElements(
    context,
    lists.reduce((sum, list) => sum + list.length, 0),
  );
  return lists.flat();
}

/** The distinct values of the first list that are in every other one, or in none. */
function filterFirst([first = [], ...others]: Value[][], inOthers: boolean): Value[] {
  const keySets = others.map((list) => new Set(list.map(hashKey)));
  return distinct(first).filter((value) => {
    const key = hashKey(value);
    return keySets.every((keys) => keys.has(key) === inOthers);
  });
}

function outersection(args: readonly Value[], context: CallContext): Value {
  const values = concatenate(args.map(expectList), context);
  const counts = new Map<string, number>();
  for (const key of values.map(hashKey)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return values.filter((value) => counts.get(hashKey(value)) === 1);
}

function jaccard(args: readonly Value[]): Value {
  const lists = args.map(expectList);
  const unionSize = distinct(lists.flat()).length;
  return unionSize === 0 ? 1 : filterFirst(lists, true).length / unionSize;
}

export const setFunctions: readonly FunctionDefinition[] = [
  define('UNIQUE', [1, 1], ([list]) => distinct(expectList(list))),
  define('SORTED_UNIQUE', [1, 1], ([list]) => distinct(expectList(list)).sort(compare)),
  define('COUNT_DISTINCT', [1, 1], ([list]) => distinct(expectList(list)).length, { aliases: ['COUNT_UNIQUE'] }),
  define('UNION', [2, Infinity], (args, context) => concatenate(args.map(expectArray), context)),
  define('UNION_DISTINCT', [2, Infinity], (args, context) => distinct(concatenate(args.map(expectArray), context))),
  define('INTERSECTION', [2, Infinity], (args) => filterFirst(args.map(expectList), true)),
  define('MINUS', [2, Infinity], (args) => filterFirst(args.map(expectArray), false)),
  define('OUTERSECTION', [2, Infinity], outersection),
  define('JACCARD', [2, 2], jaccard),
];
