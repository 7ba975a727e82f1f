import { ArangoError, ErrorNum } from '../../errors';
import type { Value } from '../../values';
import { expectString } from '../arguments';
import { checkRange, UNIT_LENGTHS } from './calendar';

/** The only three-letter zones of the IANA database. ICU knows more, such as PST, which a server refuses. */
const SHORT_NAMES = new Set('CET EET EST GMT HST MET MST PRC ROC ROK UCT UTC WET'.split(' '));

const OFFSET = /GMT(?:([+-])(\d\d):(\d\d)(?::(\d\d))?)?$/;

/** An IANA time zone. A local time is the timestamp at which a clock in UTC would show the same. */
export class TimeZone {
  readonly #offsetFormat: Intl.DateTimeFormat;

  constructor(readonly name: string) {
    this.#offsetFormat = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  }

  /** Whether the name differs from the zone's own only in case, which ICU lets pass and a server does not. */
  get isMiscased(): boolean {
    const { timeZone } = this.#offsetFormat.resolvedOptions();
    return timeZone !== this.name && timeZone.toLowerCase() === this.name.toLowerCase();
  }

  /** How many milliseconds the zone is ahead of UTC at that instant. */
  offsetAt(timestamp: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(this.#offsetFormat.format(timestamp)) ?? [];
    return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  }

  /** As on a server, a local time that the clocks skip or repeat is an error. */
  toUtc(local: number): number {
    const nearbyOffsets = new Set([-1, 1].map((days) => this.offsetAt(local + days * UNIT_LENGTHS.day)));
    const [offset, other] = [...nearbyOffsets].filter((candidate) => this.offsetAt(local - candidate) === candidate);
    if (offset !== undefined && other === undefined) return local - offset;
    const problem =
      offset === undefined ? 'is in a gap, as the clocks skip it' : 'is ambiguous, as the clocks repeat it';
    throw new ArangoError(
      ErrorNum.INTERNAL,
      `${new Date(local).toISOString().slice(0, -1)} in ${this.name} ${problem}`,
    );
  }
}

const zones = new Map<string, TimeZone>();

function openZone(name: string): TimeZone | undefined {
  if (!/^[A-Z]/.test(name) || (name.length === 3 && !SHORT_NAMES.has(name))) return undefined;
  try {
    const zone = new TimeZone(name);
    return zone.isMiscased ? undefined : zone;
  } catch {
    return undefined;
  }
}

/** The zone that an argument names. An unknown name ends the query. */
export function expectZone(value: Value | undefined): TimeZone {
  const name = expectString(value);
  const zone = zones.get(name) ?? openZone(name);
  if (!zone) throw new ArangoError(ErrorNum.INTERNAL, `${name} not found in timezone database`);
  zones.set(name, zone);
  return zone;
}

/** The local time in the zone of an optional argument. */
export function toLocal(timestamp: number, zone: Value | undefined): number {
  return zone === undefined ? timestamp : timestamp + expectZone(zone).offsetAt(timestamp);
}

/** The instant of a local time in the zone of an optional argument. */
export function fromLocal(local: number, zone: Value | undefined): number {
  return zone === undefined ? local : expectZone(zone).toUtc(checkRange(local));
}
