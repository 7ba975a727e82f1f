import {
  compare,
  distinct,
  equals,
  hashKey,
  isObject,
  toBool,
  toInteger,
  toNumber,
  toText,
  type Value,
} from '../values';
import { expectArray, expectList } from './arguments';
import { argumentError, define, type CallContext, type FunctionDefinition } from './definition';
import { reserveElements } from './limits';
import { characterCount } from './text/characters';

function length([value = null]: readonly Value[]): number {
  if (Array.isArray(value)) return value.length;
  if (isObject(value)) return Object.keys(value).length;
  return typeof value === 'boolean' ? Number(value) : characterCount(toText(value));
}

function append([list = null, values = null, unique = false]: readonly Value[], context: CallContext): Value {
  if (values === null || (Array.isArray(values) && values.length === 0)) return list;
  if (list === null && Array.isArray(values)) return values;
  const head = expectArray(list ?? []);
  const tail = Array.isArray(values) ? values : [values];
  reserveElements(context, head.length + tail.length);
  return toBool(unique) ? distinct(head.concat(tail)) : head.concat(tail);
}

function adding(name: string, add: (list: Value[], value: Value) => Value[]): FunctionDefinition {
  return define(name, [2, 3], ([given, value = null, unique = false]) => {
    const list = expectArray(given ?? []);
    return toBool(unique) && list.some((item) => equals(item, value)) ? list : add(list, value);
  });
}

function flatten([given, depth = 1]: readonly Value[], context: CallContext): Value {
  let list = expectList(given);
  for (let left = Math.max(1, toInteger(depth)); left > 0 && list.some(Array.isArray); left--) {
    const size = list.reduce<number>((sum, item) => sum + (Array.isArray(item) ? item.length : 1), 0);
    reserveElements(context, size);
    list = list.flat();
  }
  return list;
}

function interleave(args: readonly Value[], context: CallContext): Value {
  let lists = args.map(expectList);
  reserveElements(
    context,
    lists.reduce((sum, list) => sum + list.length, 0),
  );
  const result: Value[] = [];
  for (let index = 0; lists.length > 0; index++) {
    lists = lists.filter((list) => index < list.length);
    for (const list of lists) result.push(list[index] as Value);
  }
  return result;
}

function position([list, search = null, returnIndex = false]: readonly Value[]): Value {
  const index = expectList(list).findIndex((item) => equals(item, search));
  return toBool(returnIndex) ? index : index >= 0;
}

function removeNth([given, position = null]: readonly Value[]): Value {
  const list = expectArray(given ?? []);
  const index = toNumber(position);
  if (index >= list.length || index < -list.length) return list;
  return list.toSpliced(index < 0 ? index + list.length : index, 1);
}

function replaceNth([given, position = null, value = null, padding]: readonly Value[], context: CallContext): Value {
  const list = expectArray(given);
  const offset = toInteger(position);
  const index = offset < 0 ? Math.max(0, list.length + offset) : offset;
  if (position === null || (index > list.length && padding === undefined)) throw argumentError('REPLACE_NTH');
  if (index < list.length) return list.with(index, value);
  reserveElements(context, index + 1);
  return list.concat(new Array<Value>(index - list.length).fill(padding ?? null), [value]);
}

function removeValue([list, value = null, limit = null]: readonly Value[]): Value {
  let remaining = limit === null ? -1 : toInteger(limit);
  return expectArray(list ?? []).filter((item) => {
    if (remaining === 0 || !equals(item, value)) return true;
    remaining--;
    return false;
  });
}

function removeValues([list = null, values = null]: readonly Value[]): Value {
  if (values === null) return list;
  if (list === null) return [];
  const unwanted = new Set(expectArray(values).map(hashKey));
  return expectArray(list).filter((item) => !unwanted.has(hashKey(item)));
}

function slice([given, start = null, count = null]: readonly Value[]): Value {
  const list = expectArray(given);
  const offset = toInteger(start);
  const from = offset < 0 ? Math.max(0, list.length + offset) : offset;
  if (count === null) return list.slice(from);
  const size = toInteger(count);
  return list.slice(from, size < 0 ? size : from + size);
}

export const arrayFunctions: readonly FunctionDefinition[] = [
  define('LENGTH', [1, 1], length, { aliases: ['COUNT'] }),
  define('FIRST', [1, 1], ([list]) => expectList(list)[0] ?? null),
  define('LAST', [1, 1], ([list]) => expectList(list).at(-1) ?? null),
  define('NTH', [2, 2], ([list, index = null]) => expectList(list)[toInteger(index)] ?? null),
  define('POSITION', [2, 3], position, { aliases: ['CONTAINS_ARRAY'] }),
  define('APPEND', [2, 3], append),
  adding('PUSH', (list, value) => [...list, value]),
  adding('UNSHIFT', (list, value) => [value, ...list]),
  define('POP', [1, 1], ([list]) => (list === null ? null : expectArray(list).slice(0, -1))),
  define('SHIFT', [1, 1], ([list]) => (list === null ? null : expectArray(list).slice(1))),
  define('REMOVE_NTH', [2, 2], removeNth),
  define('REPLACE_NTH', [3, 4], replaceNth),
  define('REMOVE_VALUE', [2, 3], removeValue),
  define('REMOVE_VALUES', [2, 2], removeValues),
  define('SLICE', [2, 3], slice),
  define('FLATTEN', [1, 2], flatten),
  define('INTERLEAVE', [2, Infinity], interleave),
  define('SORTED', [1, 1], ([list]) => expectList(list).toSorted(compare)),
  define('REVERSE', [1, 1], ([value]) =>
    typeof value === 'string' ? [...value].reverse().join('') : expectList(value).toReversed(),
  ),
];
