import { ErrorNum } from '../../errors';
import type { Value } from '../../values';
import { expectString } from '../arguments';
import { CallWarning } from '../definition';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const YEAR = 365.2425 * DAY;

/** The length of each unit in milliseconds; that of a year or month is an average. */
export const UNIT_LENGTHS = {
  year: YEAR,
  month: YEAR / 12,
  week: 7 * DAY,
  day: DAY,
  hour: HOUR,
  minute: MINUTE,
  second: SECOND,
  millisecond: 1,
} as const;

export type Unit = keyof typeof UNIT_LENGTHS;

/** The components of a date, from the largest. */
export const COMPONENTS: readonly Unit[] = ['year', 'month', 'day', 'hour', 'minute', 'second', 'millisecond'];

const UNITS_BY_NAME = new Map(
  (Object.keys(UNIT_LENGTHS) as Unit[]).flatMap((unit, index) =>
    [unit, `${unit}s`, 'ymwdhisf'.charAt(index)].map((name) => [name, unit] as const),
  ),
);

/** The years 0000 to 9999. */
const MIN_TIMESTAMP = -62167219200000;
const MAX_TIMESTAMP = 253402300799999;

const DATE_STRING =
  /^\+?(\d+)(?:-(\d\d?)(?:-(\d\d?))?)?(?:[T ](\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d+))?)?)?(?:[zZ]|([+-])(\d\d?):(\d\d?))?$/;

/** Warning 1572, to be thrown. */
export function invalidDate(): CallWarning {
  return new CallWarning(ErrorNum.QUERY_INVALID_DATE_VALUE, 'invalid date value');
}

export function findUnit(name: Value | undefined): Unit | undefined {
  return typeof name === 'string' ? UNITS_BY_NAME.get(name.toLowerCase()) : undefined;
}

export function expectUnit(name: Value | undefined): Unit {
  const unit = findUnit(expectString(name));
  if (!unit) throw invalidDate();
  return unit;
}

/** The timestamp of `COMPONENTS`, with January as 1. One that is too large carries over into the next. */
export function fromComponents(components: readonly number[]): number {
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0, millisecond = 0] = components;
  // Date.UTC would read the years 0 to 99 as 1900 to 1999.
  const midnight = new Date(0).setUTCFullYear(year, month - 1, day);
  return midnight + hour * HOUR + minute * MINUTE + second * SECOND + millisecond;
}

/** The values of `COMPONENTS`. */
export function toComponents(timestamp: number): number[] {
  const date = new Date(timestamp);
  const time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds(), date.getUTCMilliseconds()];
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate(), ...time];
}

export function isInRange(timestamp: number): boolean {
  return timestamp >= MIN_TIMESTAMP && timestamp <= MAX_TIMESTAMP;
}

export function checkRange(timestamp: number): number {
  if (!isInRange(timestamp)) throw invalidDate();
  return timestamp;
}

/** The milliseconds that the digits after a decimal point stand for. */
export function fractionToMilliseconds(digits = ''): number {
  return Number(digits.slice(0, 3).padEnd(3, '0'));
}

/** The timestamp of a full or partial ISO 8601 date, which is UTC unless it has an offset. */
export function parseDate(text: string): number | undefined {
  const match = DATE_STRING.exec(text.trim());
  if (!match) return undefined;
  const field = (group: number, fallback = 0): number => Number(match[group] ?? fallback);
  const [year, month, day, hour, minute, second] = [field(1), field(2, 1), field(3, 1), field(4), field(5), field(6)];
  if (year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  if (hour > 23 || minute > 59 || second > 59 || field(9) > 23 || field(10) > 59) return undefined;
  const offset = (match[8] === '-' ? -1 : 1) * (field(9) * HOUR + field(10) * MINUTE);
  const timestamp = fromComponents([year, month, day, hour, minute, second, fractionToMilliseconds(match[7])]) - offset;
  return isInRange(timestamp) ? timestamp : undefined;
}

/** The timestamp of an argument that is a number or a date string. */
export function expectDate(value: Value | undefined): number {
  return checkRange(typeof value === 'number' ? Math.trunc(value) + 0 : (parseDate(expectString(value)) ?? NaN));
}

export function toIsoString(timestamp: number): string {
  return new Date(checkRange(timestamp)).toISOString();
}

export function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - fromComponents([date.getUTCFullYear()])) / DAY) + 1;
}

export function daysInMonth(date: Date): number {
  return new Date(fromComponents([date.getUTCFullYear(), date.getUTCMonth() + 2, 0])).getUTCDate();
}

export function isLeapYear(date: Date): boolean {
  const year = date.getUTCFullYear();
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function quarter(date: Date): number {
  return Math.floor(date.getUTCMonth() / 3) + 1;
}

/** A week belongs to the year of its Thursday. */
export function isoWeek(date: Date): { week: number; year: number } {
  const thursday = new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY);
  return { week: Math.ceil(dayOfYear(thursday) / 7), year: thursday.getUTCFullYear() };
}
