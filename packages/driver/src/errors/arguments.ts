import { didYouMean } from 'arango-ecto/errors';
import { DriverError } from './driver-error';

/** Names the type of a wrong value, never the value, which may be a secret. */
export function describeType(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (value === '') return 'an empty string';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

export function wrongArgument(what: string, expected: string, value: unknown): DriverError {
  return new DriverError('invalid_argument', `${what} must be ${expected}, but it is ${describeType(value)}.`);
}

export function unknownOption(name: string, known: Iterable<string>): DriverError {
  return new DriverError('invalid_argument', `There is no option ${JSON.stringify(name)}. ${didYouMean(name, known)}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function requireRecord(value: unknown, what: string): void {
  if (!isRecord(value)) throw wrongArgument(what, 'an object', value);
}

export function requireArray(value: unknown, what: string): void {
  if (!Array.isArray(value)) throw wrongArgument(what, 'an array', value);
}

export function requireText(value: unknown, what: string): string {
  if (typeof value !== 'string' || value === '') throw wrongArgument(what, 'a non-empty string', value);
  return value;
}

export function requireCount(value: number, what: string, least = 0): number {
  if (Number.isInteger(value) && value >= least) return value;
  throw new DriverError('invalid_argument', `${what} must be a whole number of at least ${least}.`);
}
