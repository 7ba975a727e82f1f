import type { Field } from '../store/field';
import { firstIndex } from '../store/postings';
import { seekAll, seekSeveral } from './boolean';
import { NOTHING, type Filter, type Finding, type Matcher, type Scope, type Span } from './matcher';
import { exactly, type TermSelector } from './selectors';
import { inField, termSet, type FieldKey, type TermSet } from './terms';

export interface PhrasePart {
  readonly select: TermSelector;
  /** Its position, counted from any common origin. */
  readonly offset: number;
}

/** Without positions in the index these filters match nothing, and raise no error. */
function withPositions(key: FieldKey, match: (field: Field, scope: Scope) => Matcher): Filter {
  return inField(key, (field, scope) => (field.has('position') ? match(field, scope) : NOTHING));
}

function positionsIn(set: TermSet, id: number): number[] {
  return set.termsIn(id).flatMap(({ postings }) => postings.valuesOf(id));
}

function termGroups(sets: readonly TermSet[]): Finding['terms'] {
  return sets.map(({ selected }) => selected.map(({ term }) => term));
}

export function byPhrase(key: FieldKey, parts: readonly PhrasePart[]): Filter {
  if (parts.length === 0) return () => NOTHING;
  const ordered = parts.toSorted((left, right) => left.offset - right.offset);
  const offsets = ordered.map(({ offset }) => offset - ordered[0]!.offset);
  return withPositions(key, (field, scope) => {
    const sets = ordered.map(({ select }) => termSet(scope, field, select(field)));
    const terms = termGroups(sets);
    const spansIn = (id: number): Span[] => {
      const positions = sets.map((set) => new Set(positionsIn(set, id)));
      return [...positions[0]!]
        .filter((start) => offsets.every((offset, part) => positions[part]!.has(start + offset)))
        .map((start) => [start, start + offsets.at(-1)!]);
    };
    return {
      seek: (from) => seekAll(sets, from),
      test: (id) => spansIn(id).length > 0,
      findings: (id) => [{ kind: 'phrase', scope, id, field, terms, spans: spansIn(id), boost: 1 }],
    };
  });
}

interface Chain {
  readonly length: number;
  readonly span: Span;
}

/** The longest run of positions that rise, taking at most one from each list and the lists in their order. */
export function longestChain(positionLists: readonly (readonly number[])[]): Chain {
  /** For each length, the chain of that length which ends earliest. */
  const best: Span[] = [];
  for (const positions of positionLists) {
    for (const position of positions.toSorted((left, right) => right - left)) {
      const shorter = firstIndex(best.length, (index) => best[index]![1] >= position) - 1;
      best[shorter + 1] = [best[shorter]?.[0] ?? position, position];
    }
  }
  return { length: best.length, span: best.at(-1) ?? [0, 0] };
}

/** How many of `total` parts make up at least the share, and at least one. The server reckons in 32 bits. */
export function countForShare(total: number, share: number): number {
  return Math.max(Math.ceil(Math.fround(total * Math.fround(share))), 1);
}

/** The documents that have a share of the grams in their order, though perhaps with others between. */
export function byNgrams(key: FieldKey, grams: readonly string[], threshold: number): Filter {
  const needed = countForShare(grams.length, threshold);
  return withPositions(key, (field, scope) => {
    const sets = grams.map((gram) => termSet(scope, field, exactly([gram])(field)));
    const terms = termGroups(sets);
    const chainIn = (id: number): Chain => longestChain(sets.map((set) => positionsIn(set, id)));
    return {
      seek: (from) => seekSeveral(sets, needed, from),
      test: (id) => chainIn(id).length >= needed,
      findings(id) {
        const { length, span } = chainIn(id);
        return [{ kind: 'ngram', scope, id, field, terms, spans: [span], boost: length / grams.length }];
      },
    };
  });
}
