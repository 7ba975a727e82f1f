import { ArangoError, ErrorNum, notImplemented } from '../errors';
import { compare, isObject, toBool, type Value } from '../values';
import { expectArray, expectBool, expectNumber, expectString } from './arguments';
import { argumentError, define, invalidArgument, type CallContext, type FunctionDefinition } from './definition';

function firstThat(name: string, test: (value: Value) => boolean): FunctionDefinition {
  return define(name, [1, Infinity], (args) => args.find(test) ?? null);
}

function inRange([value = null, low = null, high = null, includeLow, includeHigh]: readonly Value[]): Value {
  const lowLimit = expectBool(includeLow) ? 0 : -1;
  const highLimit = expectBool(includeHigh) ? 0 : -1;
  return compare(low, value) <= lowLimit && compare(value, high) <= highLimit;
}

function assert([condition = null, message]: readonly Value[]): Value {
  const text = expectString(message);
  if (!toBool(condition)) throw new ArangoError(ErrorNum.QUERY_USER_ASSERT, text);
  return true;
}

function warn([condition = null, message]: readonly Value[], context: CallContext): Value {
  const text = expectString(message);
  if (!toBool(condition)) context.warn(ErrorNum.QUERY_USER_WARN, text);
  return toBool(condition);
}

function fail([reason]: readonly Value[]): never {
  throw new ArangoError(ErrorNum.QUERY_FAIL_CALLED, `FAIL(${typeof reason === 'string' ? reason : ''}) called`);
}

function sleep([given]: readonly Value[], context: CallContext): Value {
  const seconds = expectNumber(given);
  if (seconds < 0) throw invalidArgument();
  context.sleep(seconds * 1000);
  return null;
}

const identity = ([value = null]: readonly Value[]): Value => value;

export const controlFunctions: readonly FunctionDefinition[] = [
  firstThat('NOT_NULL', (value) => value !== null),
  firstThat('FIRST_LIST', Array.isArray),
  firstThat('FIRST_DOCUMENT', isObject),
  define('IN_RANGE', [5, 5], inRange),
  define('ASSERT', [2, 2], assert, { deterministic: false }),
  define('WARN', [2, 2], warn, { deterministic: false }),
  define('FAIL', [0, 1], fail, { deterministic: false }),
  define('SLEEP', [1, 1], sleep, { deterministic: false }),
  define('NOOPT', [1, 1], identity, { deterministic: false }),
  define('NOEVAL', [1, 1], identity),
  define('PASSTHRU', [1, 1], identity),
  define('V8', [1, 1], identity),
];

/** `CALL` and `APPLY`, which are handed the registry's look-up since they are themselves part of the registry. */
export function dynamicCallFunctions(
  resolve: (name: string, argumentCount: number) => FunctionDefinition,
): readonly FunctionDefinition[] {
  function invoke(caller: string, name: Value | undefined, args: readonly Value[], context: CallContext): Value {
    if (typeof name !== 'string') throw argumentError(caller);
    if (name.includes('::')) throw notImplemented(`user-defined functions, such as ${name}(), which need JavaScript`);
    return resolve(name, args.length).call(args, context);
  }
  const traits = { needsDatabase: true };
  return [
    define('CALL', [1, Infinity], ([name, ...args], context) => invoke('CALL', name, args, context), traits),
    define('APPLY', [1, 2], ([name, args = []], context) => invoke('APPLY', name, expectArray(args), context), traits),
  ];
}
