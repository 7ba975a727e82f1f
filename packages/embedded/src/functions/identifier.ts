import { isValidKey } from '../storage';
import { getAttribute, isObject, type Value } from '../values';
import { expectString } from './arguments';
import { define, invalidArgument, type FunctionDefinition } from './definition';

const REVISION_DIGITS = '-_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
/** A revision is the time in milliseconds, followed by a count of this many bits. */
const REVISION_COUNT_BITS = 20n;

/** A document stands for its `_id`. */
function idOf(value: Value | undefined): Value | undefined {
  return isObject(value) ? getAttribute(value, '_id') : value;
}

/** The collection that a name, id or document names; empty if it is none of these. */
export function collectionNameOf(value: Value | undefined): string {
  const id = idOf(value);
  return typeof id === 'string' ? (id.split('/', 1)[0] as string) : '';
}

function parseIdentifier([value]: readonly Value[]): { collection: string; key: string } {
  const [collection = '', key, excess] = expectString(idOf(value)).split('/', 3);
  if (key === undefined || excess !== undefined) throw invalidArgument();
  return { collection, key };
}

function isSameCollection(args: readonly Value[]): Value {
  const [first, second] = args.map(collectionNameOf);
  if (!first || !second) throw invalidArgument();
  return first === second;
}

function decodeRevision([given]: readonly Value[]): Value {
  const revision = expectString(given);
  if (!/^[\w-]{1,11}$/.test(revision)) throw invalidArgument();
  const number = [...revision].reduce((sum, digit) => sum * 64n + BigInt(REVISION_DIGITS.indexOf(digit)), 0n);
  return {
    date: new Date(Number(number >> REVISION_COUNT_BITS)).toISOString(),
    count: Number(number % (1n << REVISION_COUNT_BITS)),
  };
}

export const identifierFunctions: readonly FunctionDefinition[] = [
  define('IS_KEY', [1, 1], ([value]) => isValidKey(value)),
  define('PARSE_IDENTIFIER', [1, 1], parseIdentifier),
  define('PARSE_COLLECTION', [1, 1], (args) => parseIdentifier(args).collection),
  define('PARSE_KEY', [1, 1], (args) => parseIdentifier(args).key),
  define('IS_SAME_COLLECTION', [2, 2], isSameCollection, { takesCollection: true }),
  define('DECODE_REV', [1, 1], decodeRevision),
];
