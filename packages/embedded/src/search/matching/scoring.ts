import { badParameter } from '../../errors';
import type { Value } from '../../values';
import type { Field } from '../store/field';
import type { Finding } from './matcher';

/** What the formulas need to know of a finding. */
interface Measures {
  /** How many documents have the field, and how many of those each group of terms. */
  readonly documents: number;
  readonly documentsWithTerm: readonly number[];
  readonly frequency: number;
  /** Undefined without the feature `norm`. */
  readonly length: number | undefined;
  readonly averageLength: number;
}

export type Scorer = (measures: Measures) => number;

function sum<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

export function bm25([k = 1.2, b = 0.75]: readonly Value[]): Scorer {
  if (typeof k !== 'number' || typeof b !== 'number')
    throw badParameter('the arguments k and b of BM25() must be numbers');
  return ({ documents, documentsWithTerm, frequency, length = 1, averageLength }) => {
    const rarity = sum(documentsWithTerm, (count) => Math.log1p((documents - count + 0.5) / (count + 0.5)));
    return (rarity * (k + 1) * frequency) / (frequency + k * (1 - b + (b * length) / averageLength));
  };
}

export function tfidf([normalize = false]: readonly Value[]): Scorer {
  if (typeof normalize !== 'boolean') throw badParameter('the argument normalize of TFIDF() must be a boolean');
  return ({ documents, documentsWithTerm, frequency, length = 1 }) => {
    const rarity = sum(documentsWithTerm, (count) => Math.log1p((documents + 1) / (count + 1)));
    return rarity * Math.sqrt(frequency / (normalize ? length : 1));
  };
}

function measure({ scope, id, field, terms, spans }: Finding): Measures {
  const { name, kind } = field.identity;
  const fields = scope.corpus.flatMap((segment): Field | [] => segment.field(name, kind) ?? []);
  const documents = sum(fields, ({ lengths }) => lengths?.documentCount ?? 0);
  const countWith = (group: Finding['terms'][number]): number =>
    sum(fields, (peer) => sum(group, (term) => peer.postings(term)?.documentCount ?? 0));
  return {
    documents,
    documentsWithTerm: terms.map((group) => Math.min(countWith(group), documents)),
    frequency: spans.length,
    length: field.has('norm') ? field.lengths?.valuesOf(id)[0] : undefined,
    averageLength: sum(fields, ({ totalLength }) => totalLength) / documents || 1,
  };
}

/** The score of a document, as a 32-bit number. A field without the feature `frequency` adds nothing. */
export function score(findings: readonly Finding[], scorer: Scorer): number {
  return findings
    .filter(({ field }) => field.has('frequency'))
    .reduce((total, finding) => Math.fround(total + Math.fround(finding.boost * scorer(measure(finding)))), 0);
}
