import { Invalid, scalarTypes } from 'arango-ecto/schema';
import { argumentError, checkOptions } from '../errors';
import type { ChangesetState } from '../model/state';
import { callName, checkChange, type MessageOption } from './rule';

/** Text gives a decimal exactly. */
type Numeric = number | bigint | string;

export interface NumberOptions extends MessageOption {
  lessThan?: Numeric;
  greaterThan?: Numeric;
  lessThanOrEqualTo?: Numeric;
  greaterThanOrEqualTo?: Numeric;
  equalTo?: Numeric;
  notEqualTo?: Numeric;
}

type Comparison = Exclude<keyof NumberOptions, 'message'>;

/** Each with the signs of `value - bound` that pass. */
const COMPARISONS: Record<Comparison, { words: string; signs: number[] }> = {
  lessThan: { words: 'less than', signs: [-1] },
  greaterThan: { words: 'greater than', signs: [1] },
  lessThanOrEqualTo: { words: 'less than or equal to', signs: [-1, 0] },
  greaterThanOrEqualTo: { words: 'greater than or equal to', signs: [0, 1] },
  equalTo: { words: 'equal to', signs: [0] },
  notEqualTo: { words: 'not equal to', signs: [-1, 1] },
};

function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' ? !Number.isNaN(value) : !(scalarTypes.decimal.cast(value) instanceof Invalid);
}

const signOf = (a: number | bigint, b: number | bigint): number => (a < b ? -1 : a > b ? 1 : 0);

/** A finite number as whole digits and a power of ten. */
function scaled(value: Numeric): [digits: bigint, exponent: number] {
  const text = typeof value === 'string' ? scalarTypes.decimal.cast(value) : value;
  const [mantissa = '', exponent = '0'] = String(text).split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** Exact, so that a decimal never passes through a double. */
function compare(a: Numeric, b: Numeric): number {
  if (typeof a !== 'string' && typeof b !== 'string') return signOf(a, b);
  if (b === Infinity || b === -Infinity) return signOf(0, b);
  if (a === Infinity || a === -Infinity) return signOf(a, 0);
  const [[digitsA, exponentA], [digitsB, exponentB]] = [scaled(a), scaled(b)];
  const least = Math.min(exponentA, exponentB);
  return signOf(digitsA * 10n ** BigInt(exponentA - least), digitsB * 10n ** BigInt(exponentB - least));
}

export function validateNumber(state: ChangesetState, name: string, options: NumberOptions): ChangesetState {
  const call = callName('validateNumber', state, name);
  checkOptions(call, options, [...Object.keys(COMPARISONS), 'message']);
  const field = state.schema.field(name);
  if (!['integer', 'float', 'bigint', 'decimal', 'json'].includes(field.type.kind)) {
    throw argumentError(call, `it needs a numeric field, and this one is of type ${field.type.name}.`);
  }
  const kinds = (Object.keys(options) as Comparison[]).filter((it) => it in COMPARISONS && options[it] !== undefined);
  if (kinds.length === 0 || !kinds.every((kind) => isNumeric(options[kind]))) {
    throw argumentError(call, 'give at least one bound, as in { greaterThan: 0 }, and only numbers as bounds.');
  }
  return checkChange(state, field, 'number', options, (change) => {
    // A custom type is compared as it is stored.
    const value = typeof change === 'object' ? field.type.dump(change) : change;
    if (!isNumeric(value)) return { template: 'is invalid' };
    const kind = kinds.find((it) => !COMPARISONS[it].signs.includes(compare(value, options[it]!)));
    if (!kind) return undefined;
    const bound = options[kind];
    const number = typeof bound === 'bigint' ? String(bound) : bound;
    return { template: `must be ${COMPARISONS[kind].words} %{number}`, params: { kind, number } };
  });
}
