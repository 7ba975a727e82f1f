import { notImplemented } from '../../errors';
import type { ValueObject } from '../../values';
import { UNIT_LENGTHS } from './calendar';
import type { TimeZone } from './time-zone';

/** No zone changed its offset before this. */
const FIRST_CHANGE = Date.UTC(1840, 0);
/** By then a zone either changes every year or has stopped changing. */
const LAST_IRREGULAR_CHANGE = Date.UTC(2090, 0);

/**
 * ICU has the long names of times but not IANA's abbreviations. Here are those for standard and summer time, by the
 * long name less its last words. IANA names every other time by its offset.
 */
const ABBREVIATIONS = new Map(
  Object.entries({
    Alaska: 'AKST AKDT',
    Atlantic: 'AST ADT',
    'Australian Central': 'ACST ACDT',
    'Australian Eastern': 'AEST AEDT',
    'Australian Western': 'AWST AWDT',
    British: 'GMT BST',
    Central: 'CST CDT',
    'Central Africa': 'CAT',
    'Central European': 'CET CEST',
    'Central Indonesia': 'WITA',
    Chamorro: 'ChST',
    China: 'CST CDT',
    'Coordinated Universal': 'UTC',
    Cuba: 'CST CDT',
    'East Africa': 'EAT',
    Eastern: 'EST EDT',
    'Eastern European': 'EET EEST',
    'Eastern Indonesia': 'WIT',
    'Greenwich Mean': 'GMT',
    'Hawaii-Aleutian': 'HST HDT',
    'Hong Kong': 'HKT HKST',
    India: 'IST',
    Irish: 'IST IST',
    Israel: 'IST IDT',
    Japan: 'JST JDT',
    Korean: 'KST KDT',
    'Mexican Pacific': 'MST MDT',
    Moscow: 'MSK MSD',
    Mountain: 'MST MDT',
    'New Zealand': 'NZST NZDT',
    Newfoundland: 'NST NDT',
    'Northwest Mexico': 'PST PDT',
    Pacific: 'PST PDT',
    Pakistan: 'PKT PKST',
    Philippine: 'PST PDT',
    'American Samoa': 'SST',
    Samoa: 'SST',
    'South Africa': 'SAST',
    Taipei: 'CST CDT',
    Taiwan: 'CST CDT',
    'West Africa': 'WAT WAST',
    'Western European': 'WET WEST',
    'Western Indonesia': 'WIB',
    Yukon: 'MST',
  }).map(([time, names]) => [time, names.split(' ')] as const),
);

/** Zones that keep one of those times, and that IANA names by their offset all the same. */
const NAMED_BY_OFFSET = new Set([
  'Antarctica/Casey',
  'Antarctica/Troll',
  'Asia/Colombo',
  'Europe/Minsk',
  'Pacific/Apia',
]);

/** The instant of the nearest change of offset in one direction, or null if there is none. */
function nearestChange(zone: TimeZone, timestamp: number, direction: 1 | -1): string | null {
  const offset = zone.offsetAt(timestamp);
  const step = direction * UNIT_LENGTHS.week;
  const horizon = Math.max(LAST_IRREGULAR_CHANGE, timestamp + UNIT_LENGTHS.year);
  let same = Math.max(timestamp, FIRST_CHANGE);
  while (zone.offsetAt(same + step) === offset) {
    same += step;
    if (same < FIRST_CHANGE || same > horizon) return null;
    if (direction < 0 && same < timestamp - UNIT_LENGTHS.year) same = Math.min(same, LAST_IRREGULAR_CHANGE);
  }
  let changed = same + step;
  while (Math.abs(changed - same) > 1) {
    const middle = Math.round((same + changed) / 2);
    if (zone.offsetAt(middle) === offset) same = middle;
    else changed = middle;
  }
  return new Date(Math.max(same, changed)).toISOString();
}

/** Such as `+03` or `-0930`. */
function offsetName(offset: number): string {
  const digits = new Date(Math.abs(offset))
    .toISOString()
    .slice(11, 16)
    .replace(/:(00)?/, '');
  return `${offset < 0 ? '-' : '+'}${digits}`;
}

/** The period of constant offset around an instant, as `DATE_UTCTOLOCAL` and `DATE_LOCALTOUTC` describe it. */
export function zoneInfo(zone: TimeZone, timestamp: number): ValueObject {
  const format = new Intl.DateTimeFormat('en-US', { timeZone: zone.name, timeZoneName: 'long' });
  const longName = format.formatToParts(timestamp).find((part) => part.type === 'timeZoneName')?.value ?? '';
  const [, time, season] = /^(.+?)(?: (Standard|Daylight|Summer))? Time$/.exec(longName) ?? [];
  if (time === undefined && !zone.name.startsWith('Etc/')) {
    throw notImplemented(`the name of the time in ${zone.name} at ${new Date(timestamp).toISOString()}`);
  }
  const offset = zone.offsetAt(timestamp);
  const dst = season === 'Daylight' || season === 'Summer';
  const abbreviations = NAMED_BY_OFFSET.has(zone.name) ? undefined : ABBREVIATIONS.get(time ?? '');
  return {
    name: abbreviations?.[Number(dst)] ?? offsetName(offset),
    begin: nearestChange(zone, timestamp, -1),
    end: nearestChange(zone, timestamp, 1),
    dst,
    offset: offset / 1000,
  };
}
