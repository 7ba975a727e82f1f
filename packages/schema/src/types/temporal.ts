import { types } from 'node:util';
import { type Codec, expected, Invalid, plainCodec } from './field-type';
import { storedMoment } from './stored-moment';

const DAY = /^(\d{4})-(\d\d)-(\d\d)$/;
const MOMENT =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:Z|UTC|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;
const STORED_MOMENT = /^\d{4}-\d\d-(?:[01]\d|2[0-8])T[0-2]\d:\d\d:\d\d\.\d{3}Z$/;
const MIDNIGHT = /^(?:$|[T ]00:00(?::00(?:[.,]0+)?)?(?![\d:.,]))/i;
// Outside these years the stored text would have another width, and no longer sort.
const EARLIEST = Date.parse('0000-01-01T00:00:00.000Z');
const LATEST = Date.parse('9999-12-31T23:59:59.999Z');

const NOT_DATE = expected('a real date as YYYY-MM-DD, such as 2024-03-04');
const NOT_DATETIME = expected('a real date and time in ISO form, such as 2024-03-04T15:30:00Z');
const NOT_A_DATE_OBJECT = expected('a valid Date in the years 0 to 9999');

function isRealDay(text: string): boolean {
  if (!DAY.test(text)) return false;
  // Date.parse rolls 30 February over into March.
  return new Date(`${text}T00:00:00Z`).getUTCDate() === Number(text.slice(8));
}

function inRange(time: number): boolean {
  return time >= EARLIEST && time <= LATEST;
}

/** Milliseconds since the epoch, or NaN. Text without a zone is UTC. */
function parseMoment(text: string): number {
  const match = MOMENT.exec(text.trim());
  if (!match) return NaN;
  const [, day = '', hour = '00', minute = '00', second = '00', fraction = '', sign, zoneHour, zoneMinute] = match;
  if (!isRealDay(day)) return NaN;
  const zone = sign ? `${sign}${zoneHour}:${zoneMinute ?? '00'}` : 'Z';
  return Date.parse(`${day}T${hour}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}${zone}`);
}

function toDate(time: number): Date | Invalid {
  return inRange(time) ? new Date(time) : NOT_DATETIME;
}

export const datetimeType: Codec<Date> = {
  name: 'datetime',
  kind: 'datetime',
  rule: { type: 'string' },
  // A number is refused here, since it could count seconds or milliseconds.
  cast: (input) => toDate(typeof input === 'string' ? parseMoment(input) : types.isDate(input) ? input.getTime() : NaN),
  load(stored) {
    if (typeof stored !== 'string') return toDate(typeof stored === 'number' ? stored : NaN);
    return toDate(STORED_MOMENT.test(stored) ? Date.parse(stored) : parseMoment(stored));
  },
  dump: (value) => (types.isDate(value) && inRange(value.getTime()) ? storedMoment(value) : NOT_A_DATE_OBJECT),
};

export const dateType = plainCodec<string>(
  { name: 'date', kind: 'date', rule: { type: 'string', pattern: '^[0-9]{4}-[0-9]{2}-[0-9]{2}$' } },
  (value) => (typeof value === 'string' && isRealDay(value) ? value : NOT_DATE),
  (input) => {
    const moment = datetimeType.cast(input);
    if (moment instanceof Invalid) return NOT_DATE;
    // A time of day would be lost. Text names its own day, whatever its zone; a Date has only UTC to go by.
    const text = typeof input === 'string' ? input.trim() : moment.toISOString();
    return MIDNIGHT.test(text.slice(10)) ? text.slice(0, 10) : NOT_DATE;
  },
);
