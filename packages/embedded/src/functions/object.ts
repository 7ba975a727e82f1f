import {
  compareStrings,
  equals,
  getAttribute,
  hasAttribute,
  isObject,
  mergeObjects,
  setAttribute,
  toBool,
  toText,
  type Value,
  type ValueObject,
} from '../values';
import { expectArray, expectObject } from './arguments';
import { define, invalidArgument, type CallContext, type FunctionDefinition } from './definition';

function attributeNames(document: ValueObject, withoutSystem: Value): string[] {
  const names = Object.keys(document);
  return toBool(withoutSystem) ? names.filter((name) => !name.startsWith('_')) : names;
}

function attributes([document, withoutSystem = false, sort = false]: readonly Value[]): Value {
  const names = attributeNames(expectObject(document), withoutSystem);
  return toBool(sort) ? names.sort(compareStrings) : names;
}

function values([document, withoutSystem = false]: readonly Value[]): Value {
  return attributeNames(expectObject(document), withoutSystem).map((name) => getAttribute(document, name));
}

/** Warns of a wrong item that the call then passes over. */
function warnOfItem(name: string, context: CallContext): void {
  const warning = invalidArgument();
  context.warn(warning.errorNum, warning.messageFor(name));
}

function listedNames(functionName: string, args: readonly Value[], context: CallContext): Set<string> {
  const names = new Set<string>();
  for (const argument of args) {
    if (typeof argument === 'string' || typeof argument === 'number') names.add(toText(argument));
    if (!Array.isArray(argument)) continue;
    for (const item of argument) {
      if (typeof item === 'string') names.add(item);
      else warnOfItem(functionName, context);
    }
  }
  return names;
}

function selecting(name: string, { keep, recursive }: { keep: boolean; recursive: boolean }): FunctionDefinition {
  function select(source: ValueObject, names: ReadonlySet<string>): ValueObject {
    const selected: ValueObject = {};
    for (const [key, value] of Object.entries(source)) {
      if (names.has(key) !== keep) continue;
      setAttribute(selected, key, recursive && isObject(value) ? select(value, names) : value);
    }
    return selected;
  }
  return define(name, [2, Infinity], ([document, ...names], context) =>
    select(expectObject(document), listedNames(name, names, context)),
  );
}

function documentsToMerge(args: readonly Value[]): ValueObject[] {
  const [first] = args;
  return (args.length === 1 && Array.isArray(first) ? first : args).map(expectObject);
}

function merge(args: readonly Value[]): Value {
  const merged: ValueObject = {};
  for (const document of documentsToMerge(args)) {
    for (const name of Object.keys(document)) setAttribute(merged, name, document[name] as Value);
  }
  return merged;
}

function mergeRecursive(args: readonly Value[]): Value {
  const options = { mergeObjects: true, keepNull: true };
  return documentsToMerge(args).reduce((merged, document) => mergeObjects(merged, document, options), {});
}

function matches([document, examples = null, returnIndex = false]: readonly Value[], context: CallContext): Value {
  if (!isObject(document)) return false;
  const index = (Array.isArray(examples) ? examples : [examples]).findIndex((example) => {
    if (isObject(example)) {
      return Object.entries(example).every(([name, value]) => equals(getAttribute(document, name), value));
    }
    warnOfItem('MATCHES', context);
    return false;
  });
  return toBool(returnIndex) ? index : index >= 0;
}

function translate([value = null, lookup, fallback = value]: readonly Value[]): Value {
  const name = toText(value);
  return hasAttribute(expectObject(lookup), name) ? getAttribute(lookup, name) : fallback;
}

function valueAtPath([document, path]: readonly Value[]): Value {
  let current: Value = expectObject(document);
  const steps = expectArray(path);
  for (const step of steps) {
    if (typeof step === 'string') current = getAttribute(current, step);
    else if (typeof step === 'number' && Array.isArray(current)) current = current[Math.trunc(step)] ?? null;
    else return null;
  }
  return steps.length === 0 ? null : current;
}

function zip([givenKeys, givenValues]: readonly Value[]): Value {
  const keys = expectArray(givenKeys);
  const items = expectArray(givenValues);
  if (keys.length !== items.length) throw invalidArgument();
  const zipped: ValueObject = {};
  keys.map(toText).forEach((name, index) => {
    if (!hasAttribute(zipped, name)) setAttribute(zipped, name, items[index] as Value);
  });
  return zipped;
}

export const objectFunctions: readonly FunctionDefinition[] = [
  define('ATTRIBUTES', [1, 3], attributes, { aliases: ['KEYS'] }),
  define('VALUES', [1, 2], values),
  define('ENTRIES', [1, 1], ([document]) => Object.entries(expectObject(document))),
  define('HAS', [2, 2], ([document, name = null]) => hasAttribute(document, toText(name))),
  selecting('KEEP', { keep: true, recursive: false }),
  selecting('KEEP_RECURSIVE', { keep: true, recursive: true }),
  selecting('UNSET', { keep: false, recursive: false }),
  selecting('UNSET_RECURSIVE', { keep: false, recursive: true }),
  define('MERGE', [1, Infinity], merge),
  define('MERGE_RECURSIVE', [1, Infinity], mergeRecursive),
  define('MATCHES', [2, 3], matches),
  define('TRANSLATE', [2, 3], translate),
  define('VALUE', [2, 2], valueAtPath),
  define('ZIP', [2, 2], zip),
];
