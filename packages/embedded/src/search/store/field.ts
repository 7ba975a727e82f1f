import BTree from 'sorted-btree';
import type { Shape } from '../../geo/shape';
import { compareBytes } from '../../values';
import type { Analyzer, Feature } from '../analyzers/analyzer';
import { Postings } from './postings';

/** Booleans are indexed as 0 and 1, null as 0, and a shape as the cell of its centroid. */
export type Term = string | number;

export interface Occurrence {
  readonly term: Term;
  readonly position: number;
  readonly shape?: Shape;
}

export interface FieldIdentity {
  readonly name: string;
  /** The analyzer's name for what an analyzer made, and otherwise one of `Kind`. */
  readonly kind: string;
  readonly analyzer?: Analyzer;
  readonly storesPresence: boolean;
}

/** The kinds of field that no analyzer has a part in. None of them can be an analyzer's name. */
export const Kind = { number: '#number', bool: '#bool', null: '#null', absent: '#absent' } as const;

/** The kind of field that holds the uncut terms of a `wildcard` analyzer. */
export function uncutKind(analyzer: Analyzer): string {
  return `#uncut ${analyzer.name}`;
}

/** The terms of one attribute under one analyzer or of one type, each with the documents that have it. */
export class Field {
  /** The documents that have the field, each with its number of tokens there. */
  lengths: Postings | undefined;
  totalLength = 0;
  /** Of a geo analyzer: the shapes of each document, and the greatest radius among them. */
  readonly shapes = new Map<number, Shape[]>();
  reach = 0;
  readonly compare: (left: Term, right: Term) => number;
  readonly #terms = new Map<Term, Postings>();
  /** Built for the first search that needs an order. Most fields are only ever asked for whole terms. */
  #sorted: BTree<Term, Postings> | undefined;

  constructor(readonly identity: FieldIdentity) {
    const compareText = identity.analyzer?.tokenizer.compare ?? compareBytes;
    this.compare = (left, right) =>
      typeof left === 'string' ? compareText(left, String(right)) : Math.sign(left - Number(right));
  }

  has(feature: Feature): boolean {
    return this.identity.analyzer?.features.includes(feature) ?? false;
  }

  postings(term: Term): Postings | undefined {
    return this.#terms.get(term);
  }

  /** The terms in their order, from `first` on. */
  termsFrom(first?: Term): Iterable<[Term, Postings]> {
    this.#sorted ??= new BTree([...this.#terms], this.compare);
    return this.#sorted.entries(first);
  }

  add(id: number, occurrences: readonly Occurrence[]): void {
    if (this.lengths) this.lengths.add(id, occurrences.length);
    else this.lengths = new Postings(id, occurrences.length);
    this.totalLength += occurrences.length;
    for (const { term, position, shape } of occurrences) {
      this.#addPosting(term, id, position);
      if (!shape) continue;
      if (!this.shapes.get(id)?.push(shape)) this.shapes.set(id, [shape]);
      this.reach = Math.max(this.reach, shape.radius);
    }
  }

  /** Takes a removed document out of the statistics. Its postings stay, for the readers that still see it. */
  discount(id: number, occurrences: readonly Occurrence[]): void {
    if (!this.lengths?.has(id)) return;
    this.lengths.documentCount--;
    this.totalLength -= this.lengths.valuesOf(id)[0]!;
    for (const term of new Set(occurrences.map((occurrence) => occurrence.term))) {
      const postings = this.#terms.get(term);
      if (postings?.has(id)) postings.documentCount--;
    }
  }

  #addPosting(term: Term, id: number, position: number): void {
    const known = this.#terms.get(term);
    if (known) return known.add(id, position);
    const postings = new Postings(id, position);
    this.#terms.set(term, postings);
    this.#sorted?.set(term, postings);
  }
}
