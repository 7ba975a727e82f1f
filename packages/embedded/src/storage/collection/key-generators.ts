import { randomUUID } from 'node:crypto';
import { ArangoError, ErrorNum } from '../../errors';
import type { Value, ValueObject } from '../../values';
import type { Clock } from '../clock';
import { isValidKey } from '../names';
import { option } from '../options';

export const KEY_GENERATOR_TYPES = ['traditional', 'autoincrement', 'uuid', 'padded'];

export interface KeyGenerator {
  /** The key for a new document: the given one if it is allowed, or a fresh one for undefined. */
  keyFor(given: Value | undefined): string;
  /** The collection's `keyOptions`. */
  describe(): ValueObject;
}

/** How a generator counts. It skips past the numbers that users take for their own keys. */
interface Counter {
  readonly options?: ValueObject;
  readonly pattern: RegExp;
  readonly radix: number;
  readonly width: number;
  after(last: bigint): bigint;
}

const DECIMAL = { pattern: /^[1-9]\d{0,19}$/, radix: 10, width: 0 };
const LARGEST_KEY = 2n ** 64n - 1n;

function invalid(reason: string): ArangoError {
  return new ArangoError(ErrorNum.INVALID_KEY_GENERATOR, `invalid key generator: ${reason}`);
}

function autoincrement(keyOptions: ValueObject): Counter {
  const increment = Math.trunc(option(keyOptions, 'increment', 'number') ?? 1);
  const offset = Math.trunc(option(keyOptions, 'offset', 'number') ?? 0);
  if (increment < 1 || increment >= 2 ** 16) throw invalid('increment must be greater than 0 and less than 65536');
  if (offset < 0 || offset >= 2 ** 64) throw invalid('offset must be between 0 and 2^64');
  const [step, start] = [BigInt(increment), BigInt(offset)];
  return {
    ...DECIMAL,
    options: { offset, increment },
    after: (last) => (last < start ? start : last === 0n ? 1n : last + step - ((last - start) % step)),
  };
}

function counterFor(type: string, keyOptions: ValueObject, clock: Clock): Counter | undefined {
  const after = (last: bigint): bigint => {
    const tick = BigInt(clock.tick());
    return tick > last ? tick : last + 1n;
  };
  if (type === 'traditional') return { ...DECIMAL, after };
  if (type === 'padded') return { pattern: /^[0-9a-f]{16}$/, radix: 16, width: 16, after };
  if (type === 'autoincrement') return autoincrement(keyOptions);
  if (type === 'uuid') return undefined;
  throw invalid(`the type must be one of ${KEY_GENERATOR_TYPES.join(', ')}`);
}

export function createKeyGenerator(keyOptions: ValueObject, clock: Clock): KeyGenerator {
  const type = option(keyOptions, 'type', 'string') ?? 'traditional';
  const allowUserKeys = option(keyOptions, 'allowUserKeys', 'boolean') ?? true;
  const counter = counterFor(type, keyOptions, clock);
  let last = 0n;

  function generate(): string {
    if (!counter) return randomUUID();
    const next = counter.after(last);
    if (next > LARGEST_KEY) throw new ArangoError(ErrorNum.OUT_OF_KEYS, 'out of keys');
    last = next;
    return next.toString(counter.radix).padStart(counter.width, '0');
  }

  function accept(key: Value): string {
    if (typeof key === 'string' && !allowUserKeys) {
      throw new ArangoError(ErrorNum.DOCUMENT_KEY_UNEXPECTED, 'unexpected document key');
    }
    if (!isValidKey(key)) throw new ArangoError(ErrorNum.DOCUMENT_KEY_BAD, 'illegal document key');
    const taken = counter?.pattern.test(key) ? BigInt(counter.radix === 16 ? `0x${key}` : key) : 0n;
    if (taken > last && taken <= LARGEST_KEY) last = taken;
    return key;
  }

  return {
    keyFor: (given) => (given === undefined ? generate() : accept(given)),
    describe: () => ({ allowUserKeys, type, ...counter?.options, ...(counter && { lastValue: Number(last) }) }),
  };
}
