import type { Field, Term } from '../store/field';
import { END, firstIndex, type Postings } from '../store/postings';
import type { Segment } from '../store/segment';

/** Where a filter looks. */
export interface Scope {
  readonly segment: Segment;
  /** All segments of the search, this one too. Scores rest on their joint statistics. */
  readonly corpus: readonly Segment[];
}

/** The first and the last position of a match. */
export type Span = readonly [first: number, last: number];

/** One reason why a document matched, for scoring and highlighting. */
export interface Finding {
  readonly kind: 'term' | 'phrase' | 'ngram';
  readonly scope: Scope;
  readonly id: number;
  readonly field: Field;
  /** The rarities of these groups add up. The terms within a group count as one term. */
  readonly terms: readonly (readonly Term[])[];
  readonly spans: readonly Span[];
  readonly boost: number;
}

/** A condition on the documents of one segment. It keeps no position, so it can be asked in any order. */
export interface Matcher {
  /** The first id from `from` on that may match, or `END`. */
  seek(from: number): number;
  test(id: number): boolean;
  /** Only for an id that passes the test. */
  findings(id: number): Finding[];
}

/** A condition whose arguments have been evaluated and checked. */
export type Filter = (scope: Scope) => Matcher;

export const noFindings = (): Finding[] => [];

export const NOTHING: Matcher = { seek: () => END, test: () => false, findings: noFindings };
export const EVERYTHING: Matcher = { seek: (from) => from, test: () => true, findings: noFindings };

export function constant(matches: boolean): Filter {
  return () => (matches ? EVERYTHING : NOTHING);
}

/** The documents that are in any of the lists. */
export function listedIn(lists: readonly Postings[]): Matcher {
  const seek = lists.length === 1 ? (from: number): number => lists[0]!.seek(from) : mergedSeek(lists);
  return { seek, test: (id) => seek(id) === id, findings: noFindings };
}

function mergedSeek(lists: readonly Postings[]): (from: number) => number {
  const gathered: number[] = [];
  for (const list of lists) list.forEachId((id) => gathered.push(id));
  const ids = Uint32Array.from(gathered).sort();
  return (from) => ids[firstIndex(ids.length, (index) => ids[index]! >= from)] ?? END;
}
