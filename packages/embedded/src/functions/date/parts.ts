import type { Value } from '../../values';
import { expectString } from '../arguments';
import { define, type FunctionDefinition } from '../definition';
import { dayOfYear, daysInMonth, expectDate, isLeapYear, isoWeek, quarter } from './calendar';
import { toLocal } from './time-zone';

type Part = (date: Date) => number;
type Placeholder = (date: Date) => string | number;

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const year: Part = (date) => date.getUTCFullYear();
const month: Part = (date) => date.getUTCMonth() + 1;
const day: Part = (date) => date.getUTCDate();
const weekday: Part = (date) => date.getUTCDay();
const week: Part = (date) => isoWeek(date).week;
const hour: Part = (date) => date.getUTCHours();
const minute: Part = (date) => date.getUTCMinutes();
const second: Part = (date) => date.getUTCSeconds();
const millisecond: Part = (date) => date.getUTCMilliseconds();
const monthName = (date: Date): string => MONTHS[date.getUTCMonth()] as string;
const weekdayName = (date: Date): string => WEEKDAYS[date.getUTCDay()] as string;

function padded(part: Part, width: number, plusSign = ''): Placeholder {
  return (date) => (part(date) < 0 ? '-' : plusSign) + String(Math.abs(part(date))).padStart(width, '0');
}

const PLACEHOLDERS: Record<string, Placeholder> = {
  t: (date) => date.getTime(),
  z: (date) => date.toISOString(),
  y: year,
  yy: padded((date) => year(date) % 100, 2),
  yyyy: padded(year, 4),
  yyyyyy: padded(year, 6, '+'),
  m: month,
  mm: padded(month, 2),
  mmm: (date) => monthName(date).slice(0, 3),
  mmmm: monthName,
  w: weekday,
  www: (date) => weekdayName(date).slice(0, 3),
  wwww: weekdayName,
  d: day,
  dd: padded(day, 2),
  h: hour,
  hh: padded(hour, 2),
  i: minute,
  ii: padded(minute, 2),
  s: second,
  ss: padded(second, 2),
  f: millisecond,
  fff: padded(millisecond, 3),
  x: dayOfYear,
  xxx: padded(dayOfYear, 3),
  k: week,
  kk: padded(week, 2),
  l: (date) => Number(isLeapYear(date)),
  q: quarter,
  a: daysInMonth,
  '%': () => '%',
  '&': () => '',
};

const LONGEST_FIRST = Object.keys(PLACEHOLDERS).sort((left, right) => right.length - left.length);
/** The empty alternative drops a `%` that starts no placeholder. */
const PLACEHOLDER = new RegExp(`%(${LONGEST_FIRST.join('|')}|)`, 'gi');

function format([value, givenTemplate, zone]: readonly Value[]): Value {
  const timestamp = expectDate(value);
  const template = expectString(givenTemplate);
  const date = new Date(toLocal(timestamp, zone));
  return template.replace(PLACEHOLDER, (_, name: string) => String(PLACEHOLDERS[name.toLowerCase()]?.(date) ?? ''));
}

function reading(name: string, read: (date: Date) => Value, { zoned } = { zoned: true }): FunctionDefinition {
  return define(name, [1, zoned ? 2 : 1], ([date, zone]) => read(new Date(toLocal(expectDate(date), zone))));
}

export const datePartFunctions: readonly FunctionDefinition[] = [
  reading('DATE_YEAR', year),
  reading('DATE_QUARTER', quarter),
  reading('DATE_MONTH', month),
  reading('DATE_DAY', day),
  reading('DATE_HOUR', hour),
  reading('DATE_MINUTE', minute),
  reading('DATE_SECOND', second, { zoned: false }),
  reading('DATE_MILLISECOND', millisecond, { zoned: false }),
  reading('DATE_DAYOFWEEK', weekday),
  reading('DATE_DAYOFYEAR', dayOfYear),
  reading('DATE_ISOWEEK', week),
  reading('DATE_ISOWEEKYEAR', isoWeek),
  reading('DATE_LEAPYEAR', isLeapYear),
  reading('DATE_DAYS_IN_MONTH', daysInMonth),
  define('DATE_FORMAT', [2, 3], format),
];
