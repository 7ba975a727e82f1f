import { ArangoError, ErrorNum } from '../errors';
import type { Value } from '../values';
import type { CallContext } from './definition';

/** Well under the size at which the runtime ends the process instead of throwing. */
const MAX_ARRAY_LENGTH = 50_000_000;
const BYTES_PER_ELEMENT = 8;
/** Many functions turn a string into the array of its characters. */
const MAX_ARGUMENT_LENGTH = 2 ** 25;

/** Error 32. A function cannot be interrupted, so one that would hold up the whole engine refuses instead. */
export function resourceLimit(reason: string): ArangoError {
  return new ArangoError(ErrorNum.RESOURCE_LIMIT, `resource limit exceeded: ${reason}`);
}

/** To be called before building an array that can be longer than any of the arguments. */
export function reserveElements(context: CallContext, count: number): void {
  if (count > MAX_ARRAY_LENGTH) throw resourceLimit(`an array may have at most ${MAX_ARRAY_LENGTH} elements`);
  context.reserve(count * BYTES_PER_ELEMENT);
}

/** Refuses a string that is too long for a function to work on. */
export function checkArgumentLengths(name: string, args: readonly Value[]): void {
  if (args.some((value) => typeof value === 'string' && value.length > MAX_ARGUMENT_LENGTH)) {
    throw resourceLimit(`${name}() takes strings of at most ${MAX_ARGUMENT_LENGTH} characters`);
  }
}
