// Servers fill in defaults that differ by version, edition and deployment, and leave out what they do not support.
// So a property is compared in one of two ways: with a default that is the same everywhere, or only where both the
// definition and the server state it. Properties that are in neither list are the server's business.
import { sameJson } from 'arango-ecto/schema';
import { isRecord } from '../errors';

export type Properties = Readonly<Record<string, unknown>>;

/** The names of the properties that differ, by whether the server can change them in place. */
export interface Mismatch {
  mutable: string[];
  immutable: string[];
}

export function asRecord(value: unknown): Properties {
  return isRecord(value) ? value : {};
}

export function asList<Item = unknown>(value: unknown): readonly Item[] {
  return Array.isArray(value) ? value : [];
}

export function asSet(value: unknown): string[] {
  return [...new Set(asList<string>(value))].sort();
}

export function pick(source: object, names: readonly string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(source).filter(([name]) => names.includes(name)));
}

/** The properties in which two canonical forms differ. */
export function differing(wanted: Properties, stored: Properties): string[] {
  return Object.keys({ ...wanted, ...stored }).filter((name) => !sameJson(wanted[name], stored[name]));
}

/** Each of the defaults, or the value given in its place. */
export function withDefaults(given: Properties, defaults: Properties): Properties {
  return Object.fromEntries(Object.entries(defaults).map(([name, usual]) => [name, given[name] ?? usual]));
}

function agrees(wanted: unknown, stored: unknown): boolean {
  if (wanted === undefined || stored === undefined || sameJson(wanted, stored)) return true;
  // Fractions are kept as 32-bit floats.
  if (typeof wanted === 'number' && !Number.isInteger(wanted))
    return Math.fround(wanted) === Math.fround(stored as number);
  return isRecord(wanted) && isRecord(stored) && differingIfStated(wanted, stored).length === 0;
}

/** The properties that both sides state, with different values. */
export function differingIfStated(wanted: object, stored: object, names = Object.keys(wanted)): string[] {
  return names.filter((name) => !agrees((wanted as Properties)[name], (stored as Properties)[name]));
}
