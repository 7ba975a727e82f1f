import type { Analyzer, Doc } from 'arango-ecto/schema';
import { checkKeys } from '../errors';
import type { SearchOperator } from '../tree/nodes';
import type { Expr, Operand, Predicate, Typed } from '../types/expressions';
import { checkCount } from './clauses';
import { operation } from './expression';
import { comparand, expression } from './operands';

type TextField = Typed<string | readonly string[] | null>;

function onText(
  operator: SearchOperator,
  field: TextField,
  text: unknown,
  options: object,
  known: string[],
): Expr<boolean> {
  checkKeys(options, known, `${operator}()`);
  const subject = expression(field, `${operator}()`);
  return operation(operator, [subject, comparand(subject, text)], options);
}

/**
 * In `search`: the field has any word of the text, or with `all` every word. The analyzer splits the text.
 *
 * @example
 * from(ContentSearch).search((d) => matches(d.title, 'graph walks')).orderBy((d) => bm25(d).desc());
 */
export function matches(field: TextField, text: Operand<string>, options: { all?: boolean } = {}): Expr<boolean> {
  return onText('matches', field, text, options, ['all']);
}

/** In `search`: the field has these words in a row. In a list, a number skips that many words. */
export function phrase(field: TextField, text: Operand<string> | readonly (string | number)[]): Expr<boolean> {
  return onText('phrase', field, text, {}, []);
}

export interface FuzzyOptions {
  /** How many letters may differ: 1 by default, and at most 3, or 4 without transpositions. */
  distance?: number;
  /** Count two swapped letters as one difference. True by default. */
  transpositions?: boolean;
  /** How many of the closest terms to consider: 64 by default, 0 for all. */
  maxTerms?: number;
}

/** In `search`: the field has a word that is spelled almost like this one. */
export function fuzzy(field: TextField, word: Operand<string>, options: FuzzyOptions = {}): Expr<boolean> {
  return onText('fuzzy', field, word, options, ['distance', 'transpositions', 'maxTerms']);
}

/** In `search`: the field shares at least `threshold` (0.7 by default) of the text's n-grams. */
export function ngram(field: TextField, text: Operand<string>, options: { threshold?: number } = {}): Expr<boolean> {
  return onText('ngram', field, text, options, ['threshold']);
}

/** In `search`: the document has the attribute, even as null. The link needs `storeValues: 'id'`. */
export function fieldExists(field: Typed<unknown>): Expr<boolean> {
  return operation('fieldExists', [expression(field, 'fieldExists()')]);
}

/** In `search`: at least `least` of the conditions hold. */
export function minMatch(least: number, ...conditions: Predicate[]): Expr<boolean> {
  const operands = conditions.map((condition) => expression(condition, 'minMatch()'));
  return operation('minMatch', operands, { least: checkCount(least, 'minMatch()') });
}

/** In `search`: multiplies what a condition adds to the score. */
export function boost(condition: Predicate, factor: number): Expr<boolean> {
  return operation('boost', [expression(condition, 'boost()')], { factor });
}

/** In `search`: chooses among the analyzers that a field is indexed with. */
export function withAnalyzer(analyzer: string | Analyzer, condition: Predicate): Expr<boolean> {
  const name = typeof analyzer === 'string' ? analyzer : analyzer?.name;
  return operation('withAnalyzer', [expression(condition, 'withAnalyzer()')], { name });
}

/** How well a view's row fits the search, by Okapi BM25. Higher is better. */
export function bm25(row: Typed<Doc>, options: { k?: number; b?: number } = {}): Expr<number> {
  checkKeys(options, ['k', 'b'], 'bm25()');
  return operation('bm25', [expression(row, 'bm25()')], options);
}

/** How well a view's row fits the search, by TF-IDF. Higher is better. */
export function tfidf(row: Typed<Doc>, options: { normalize?: boolean } = {}): Expr<number> {
  checkKeys(options, ['normalize'], 'tfidf()');
  return operation('tfidf', [expression(row, 'tfidf()')], options);
}
