import { toInteger, type Value } from '../../values';
import { expectBool } from '../arguments';
import { define, invalidArgument, type FunctionDefinition } from '../definition';
import { checkRange, expectDate, fromComponents, invalidDate, parseDate, toIsoString } from './calendar';
import { expectZone, type TimeZone } from './time-zone';
import { zoneInfo } from './zone-info';

/** Current IANA names, which ICU lists only in their former spelling or not at all. */
const UNLISTED_ZONES = [
  'Africa/Asmara',
  'America/Argentina/Buenos_Aires',
  'America/Indiana/Indianapolis',
  'America/Nuuk',
  'Asia/Ho_Chi_Minh',
  'Asia/Kathmandu',
  'Asia/Kolkata',
  'Asia/Yangon',
  'Atlantic/Faroe',
  'Etc/GMT',
  'Etc/UTC',
  'Europe/Kyiv',
  'GMT',
  'UTC',
];

/** One date, or at least its year, month and day. */
function timestampOf(args: readonly Value[]): number {
  if (args.length === 1) return expectDate(args[0]);
  if (args.length < 3 || args.some((value) => typeof value !== 'number' && typeof value !== 'string'))
    throw invalidArgument();
  const components = args.map(toInteger);
  if (components.some((component) => component < 0)) throw invalidDate();
  // Milliseconds alone do not carry over.
  return checkRange(fromComponents([...components.slice(0, 6), Math.min(components[6] ?? 0, 999)]));
}

function details(zone: TimeZone, timestamp: number): Record<'tzdb' | 'zoneInfo', Value> {
  return { tzdb: process.versions.tz ?? '', zoneInfo: zoneInfo(zone, timestamp) };
}

function utcToLocal([date, zoneName, detailed = false]: readonly Value[]): Value {
  const timestamp = expectDate(date);
  const zone = expectZone(zoneName);
  const offset = zone.offsetAt(timestamp);
  const local = toIsoString(timestamp + offset).slice(0, offset === 0 ? undefined : -1);
  return expectBool(detailed) ? { local, ...details(zone, timestamp) } : local;
}

function localToUtc([date, zoneName, detailed = false]: readonly Value[]): Value {
  const local = expectDate(date);
  const zone = expectZone(zoneName);
  const timestamp = zone.toUtc(local);
  const utc = toIsoString(timestamp);
  return expectBool(detailed) ? { utc, ...details(zone, timestamp) } : utc;
}

function systemZone(): Value {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return timeZone === 'UTC' ? 'Etc/UTC' : (timeZone ?? null);
}

export const dateConversionFunctions: readonly FunctionDefinition[] = [
  define('DATE_NOW', [0, 0], () => Date.now(), { deterministic: false }),
  define('DATE_TIMESTAMP', [1, 7], timestampOf),
  define('DATE_ISO8601', [1, 7], (args) => toIsoString(timestampOf(args))),
  define('IS_DATESTRING', [1, 1], ([value]) => typeof value === 'string' && parseDate(value) !== undefined),
  define('DATE_UTCTOLOCAL', [2, 3], utcToLocal),
  define('DATE_LOCALTOUTC', [2, 3], localToUtc),
  define('DATE_TIMEZONE', [0, 0], systemZone),
  define('DATE_TIMEZONES', [0, 0], () =>
    [...new Set([...Intl.supportedValuesOf('timeZone'), ...UNLISTED_ZONES])].sort(),
  ),
];
