import { formatJson } from './format';
import type { Value } from './value';

const NUMERIC_TEXT = /^[ \t\r\n\f\v]*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?[ \t\r\n\f]*$/;

/** `TO_BOOL`: null, false, 0 and the empty string are false; every array and object is true. */
export function toBool(value: Value): boolean {
  return Boolean(value);
}

/** The number that a value stands for, or undefined where `TO_NUMBER` has to fall back on 0. */
export function tryNumber(value: Value): number | undefined {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') {
    if (value.trim() === '') return 0;
    const number = NUMERIC_TEXT.test(value) ? Number(value) : NaN;
    return Number.isFinite(number) ? number : undefined;
  }
  if (value === null || typeof value === 'boolean') return Number(value);
  return Array.isArray(value) && value.length <= 1 ? tryNumber(value[0] ?? null) : undefined;
}

/** `TO_NUMBER`, which arithmetic also applies to its operands. */
export function toNumber(value: Value): number {
  return typeof value === 'number' ? value : (tryNumber(value) ?? 0);
}

/** `TO_NUMBER` without the fraction, as for positions, counts and the bounds of a range. */
export function toInteger(value: Value): number {
  return Math.trunc(toNumber(value)) + 0;
}

/** `TO_STRING`: null is the empty string, and arrays and objects become JSON. */
export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  return value === null ? '' : formatJson(value);
}

/** `TO_ARRAY`: null is empty, a scalar is wrapped, and an object gives its attribute values. */
export function toArray(value: Value): Value[] {
  if (value === null) return [];
  if (Array.isArray(value)) return value;
  return typeof value === 'object' ? Object.values(value) : [value];
}
