import { badParameter } from '../../errors';
import { compileLike } from '../../functions/patterns/like';
import { editDistance } from '../../functions/text/similarity';
import type { Field, Term } from '../store/field';
import type { Postings } from '../store/postings';

export interface SelectedTerm {
  readonly term: Term;
  readonly postings: Postings;
  /** Set by a fuzzy search: how like the target the term is, from 0 to 1. */
  readonly similarity?: number;
}

/** Picks terms from a field's dictionary. */
export type TermSelector = (field: Field) => SelectedTerm[];

export interface TermBound {
  readonly term: Term;
  readonly inclusive: boolean;
}

export interface FuzzyTarget {
  readonly target: string;
  readonly distance: number;
  readonly transpositions: boolean;
  /** How many of the nearest terms count; 0 for all. */
  readonly maxTerms: number;
  /** It has to match exactly, and is not part of `target`. */
  readonly prefix: string;
}

export function exactly(terms: readonly Term[]): TermSelector {
  return (field) =>
    terms.flatMap((term) => {
      const postings = field.postings(term);
      return postings ? [{ term, postings }] : [];
    });
}

export function between(lower: TermBound | undefined, upper: TermBound | undefined): TermSelector {
  return (field) => {
    const selected: SelectedTerm[] = [];
    for (const [term, postings] of field.termsFrom(lower?.term)) {
      if (upper && field.compare(term, upper.term) >= (upper.inclusive ? 1 : 0)) break;
      if (!lower || lower.inclusive || term !== lower.term) selected.push({ term, postings });
    }
    return selected;
  };
}

export function startingWith(prefix: string): TermSelector {
  return (field) => {
    const selected: SelectedTerm[] = [];
    for (const [term, postings] of field.termsFrom(prefix)) {
      if (typeof term !== 'string' || !term.startsWith(prefix)) break;
      selected.push({ term, postings });
    }
    return selected;
  };
}

export function like(pattern: string): TermSelector {
  const matches = compileLike(pattern, false);
  const candidates = startingWith(/^[^%_\\]*/.exec(pattern)![0]);
  return (field) => candidates(field).filter(({ term }) => matches(String(term)));
}

/** Throws 10 for a distance beyond the server's limits. */
export function checkEditDistance(distance: number, transpositions: boolean): void {
  const [limit, measure] = transpositions ? [3, 'Damerau-Levenshtein'] : [4, 'Levenshtein'];
  if (distance < 0 || distance > limit) {
    throw badParameter(
      `'LEVENSHTEIN_MATCH' AQL function: max ${measure} distance must be a number in range [0, ${limit}]`,
    );
  }
}

export function nearTo({ target, distance, transpositions, maxTerms, prefix }: FuzzyTarget): TermSelector {
  checkEditDistance(distance, transpositions);
  if (distance === 0) return exactly([prefix + target]);
  const targetLength = [...prefix, ...target].length;
  return (field) => {
    const selected = startingWith(prefix)(field).flatMap(({ term, postings }) => {
      const length = [...String(term)].length;
      if (postings.documentCount === 0 || Math.abs(length - targetLength) > distance) return [];
      const edits = editDistance(String(term).slice(prefix.length), target, transpositions);
      const similarity = Math.max(1 - edits / Math.max(Math.min(length, targetLength), 1), 0);
      return edits <= distance ? [{ term, postings, similarity }] : [];
    });
    if (maxTerms === 0 || selected.length <= maxTerms) return selected;
    return selected.sort((left, right) => left.similarity - right.similarity).slice(-maxTerms);
  };
}
