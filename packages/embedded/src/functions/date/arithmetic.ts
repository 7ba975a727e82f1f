import type { Value } from '../../values';
import { expectNumber } from '../arguments';
import { define, invalidArgument, type FunctionDefinition } from '../definition';
import {
  COMPONENTS,
  expectDate,
  expectUnit,
  findUnit,
  fractionToMilliseconds,
  fromComponents,
  invalidDate,
  toComponents,
  toIsoString,
  UNIT_LENGTHS,
  type Unit,
} from './calendar';
import { fromLocal, toLocal } from './time-zone';

const ISO_DURATION =
  /^P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:[.,](\d{1,3}))?S)?)?$/;

/** Months move along the calendar; everything smaller has a fixed length. */
interface Duration {
  readonly months: number;
  readonly milliseconds: number;
}

function parseDuration(text: string): Duration {
  const match = ISO_DURATION.exec(text);
  if (!match) throw invalidDate();
  const amount = (group: number): number => Number(match[group] ?? 0);
  const fixed = (['week', 'day', 'hour', 'minute', 'second'] as const).map(
    (unit, index) => amount(index + 3) * UNIT_LENGTHS[unit],
  );
  return {
    months: amount(1) * 12 + amount(2),
    milliseconds: fixed.reduce((sum, length) => sum + length, fractionToMilliseconds(match[8])),
  };
}

function durationOf(amount: number, unit: Unit): Duration {
  if (unit !== 'year' && unit !== 'month') return { months: 0, milliseconds: Math.trunc(amount * UNIT_LENGTHS[unit]) };
  const months = unit === 'year' ? amount * 12 : amount;
  // The fraction of a month is one of 30 days.
  return { months: Math.trunc(months), milliseconds: Math.trunc((months % 1) * 30 * UNIT_LENGTHS.day) };
}

/** Takes `date, amount, unit, zone` or `date, isoDuration, zone`. The 31st of a shorter month runs into the next. */
function moving(name: string, direction: 1 | -1): FunctionDefinition {
  return define(name, [2, 4], ([date, amount, ...rest]) => {
    const timestamp = expectDate(date);
    const isIso = typeof amount === 'string' && rest.length < 2;
    const zone = rest[isIso ? 0 : 1];
    const [year = 0, month = 1, ...smaller] = toComponents(toLocal(timestamp, zone));
    const { months, milliseconds } = isIso
      ? parseDuration(amount)
      : durationOf(expectNumber(amount), expectUnit(rest[0]));
    const moved = fromComponents([year, month + direction * months, ...smaller]) + direction * milliseconds;
    return toIsoString(fromLocal(moved, zone));
  });
}

/** The local times of two dates, where a single zone serves for both. */
function localPair(first: number, second: number, zones: readonly Value[]): [number, number] {
  const [firstZone, secondZone = firstZone, excess] = zones;
  if (excess !== undefined) throw invalidArgument();
  return [toLocal(first, firstZone), toLocal(second, secondZone)];
}

/** `asFloat` may be left out before the zones. */
function difference([first, second, unit, ...rest]: readonly Value[]): Value {
  const asFloat = typeof rest[0] === 'boolean' && rest.shift();
  const [from, to] = localPair(expectDate(first), expectDate(second), rest);
  const amount = (to - from) / UNIT_LENGTHS[expectUnit(unit)];
  return asFloat ? amount : Math.sign(amount) * Math.round(Math.abs(amount)) + 0;
}

function componentIndex(unit: Unit | undefined): number {
  return unit ? COMPONENTS.indexOf(unit) : -1;
}

/** The last unit may be left out before the zones. */
function compareParts([first, second, firstUnit, ...rest]: readonly Value[]): Value {
  const lastUnit = findUnit(rest[0]) ? rest.shift() : firstUnit;
  const [left = [], right = []] = localPair(expectDate(first), expectDate(second), rest).map(toComponents);
  const start = componentIndex(findUnit(firstUnit));
  const end = componentIndex(findUnit(lastUnit));
  if (start < 0 || end < start) throw invalidArgument();
  return left.every((component, index) => index < start || index > end || component === right[index]);
}

function truncate([date, unit, zone]: readonly Value[]): Value {
  const components = toComponents(toLocal(expectDate(date), zone));
  const last = componentIndex(expectUnit(unit));
  if (last < 0) throw invalidDate();
  return toIsoString(fromLocal(fromComponents(components.slice(0, last + 1)), zone));
}

/** Buckets are counted from 1970, and dates before it round towards it. */
function round([date, givenAmount, givenUnit, zone]: readonly Value[]): Value {
  const local = toLocal(expectDate(date), zone);
  const amount = Math.trunc(expectNumber(givenAmount));
  const unit = findUnit(givenUnit);
  if (amount <= 0 || !unit || UNIT_LENGTHS[unit] > UNIT_LENGTHS.day) throw invalidArgument();
  return toIsoString(fromLocal(local - (local % (amount * UNIT_LENGTHS[unit])), zone));
}

export const dateArithmeticFunctions: readonly FunctionDefinition[] = [
  moving('DATE_ADD', 1),
  moving('DATE_SUBTRACT', -1),
  define('DATE_DIFF', [3, 6], difference),
  define('DATE_COMPARE', [3, 6], compareParts),
  define('DATE_TRUNC', [2, 3], truncate),
  define('DATE_ROUND', [3, 4], round),
];
