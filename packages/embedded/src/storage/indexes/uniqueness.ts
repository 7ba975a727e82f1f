import { ArangoError, ErrorNum } from '../../errors';
import { distinct, type Value } from '../../values';
import type { Document } from '../document';
import type { SortedEntries, SortedIndex } from './sorted-index';
import type { Index } from './types';

/** The end of a message about a key or a unique value. Clients parse it, so it is the server's to the letter. */
export function inIndex(index: Index, conflictingKey: string): string {
  const over = index.fields.join(', ');
  return `in index ${index.name} of type ${index.type} over '${over}'; conflicting key: ${conflictingKey}`;
}

export function uniqueViolation(index: Index, conflictingKey: string): ArangoError {
  const message = `unique constraint violated - ${inIndex(index, conflictingKey)}`;
  return new ArangoError(ErrorNum.UNIQUE_CONSTRAINT_VIOLATED, message);
}

/** Throws 1210 if another document holds one of this document's tuples. Returns the tuples. */
export function checkUnique(index: SortedIndex, entries: SortedEntries, document: Document): Value[][] {
  const tuples = index.tuplesOf(document);
  if (tuples.length > 1 && distinct(tuples).length < tuples.length) throw uniqueViolation(index, document._key);
  for (const tuple of tuples) {
    const holder = entries.holderOf(tuple);
    if (holder && holder._key !== document._key) throw uniqueViolation(index, holder._key);
  }
  return tuples;
}
