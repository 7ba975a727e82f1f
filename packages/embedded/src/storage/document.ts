import type { ValueObject } from '../values';

/** A stored document. It is never changed: a write stores another. Edges also have `_from` and `_to`. */
export interface Document extends ValueObject {
  _key: string;
  _id: string;
  _rev: string;
}

export const SYSTEM_ATTRIBUTES: ReadonlySet<string> = new Set(['_key', '_id', '_rev', '_from', '_to']);
