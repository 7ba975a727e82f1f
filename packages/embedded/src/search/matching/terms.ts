import type { Field } from '../store/field';
import { listedIn, NOTHING, type Filter, type Finding, type Matcher, type Scope } from './matcher';
import type { SelectedTerm, TermSelector } from './selectors';

/** Names a field within any segment. */
export interface FieldKey {
  readonly name: string;
  readonly kind: string;
}

/** Up to this many terms, asking each list costs less than merging them, however long they are. */
const FEW_TERMS = 16;

/** The documents that have any of some terms. */
export interface TermSet extends Matcher {
  readonly selected: readonly SelectedTerm[];
  termsIn(id: number): readonly SelectedTerm[];
}

export function termSet(scope: Scope, field: Field, selected: readonly SelectedTerm[]): TermSet {
  const lookup = selected.length > FEW_TERMS ? manyTerms(selected) : fewTerms(selected);
  // The terms of a fuzzy search share one rarity, or a rare misspelling would outrank the word itself.
  const together = selected[0]?.similarity === undefined ? undefined : [selected.map(({ term }) => term)];
  const findings = (id: number): Finding[] =>
    lookup.termsIn(id).map(({ term, postings, similarity }) => ({
      kind: 'term',
      scope,
      id,
      field,
      terms: together ?? [[term]],
      spans: postings.valuesOf(id).map((position) => [position, position]),
      boost: similarity ?? 1,
    }));
  return { ...lookup, selected, findings };
}

type Lookup = Pick<TermSet, 'seek' | 'test' | 'termsIn'>;

function fewTerms(selected: readonly SelectedTerm[]): Lookup {
  return {
    seek: (from) => Math.min(...selected.map(({ postings }) => postings.seek(from))),
    test: (id) => selected.some(({ postings }) => postings.has(id)),
    termsIn: (id) => selected.filter(({ postings }) => postings.has(id)),
  };
}

function manyTerms(selected: readonly SelectedTerm[]): Lookup {
  let byDocument: Map<number, SelectedTerm[]> | undefined;
  const invert = (): Map<number, SelectedTerm[]> => {
    const inverted = new Map<number, SelectedTerm[]>();
    for (const entry of selected)
      entry.postings.forEachId((id) => inverted.get(id)?.push(entry) ?? inverted.set(id, [entry]));
    return inverted;
  };
  const { seek, test } = listedIn(selected.map(({ postings }) => postings));
  return { seek, test, termsIn: (id) => (byDocument ??= invert()).get(id) ?? [] };
}

/** A filter that matches nothing in a segment without the field. */
export function inField({ name, kind }: FieldKey, match: (field: Field, scope: Scope) => Matcher): Filter {
  return (scope) => {
    const field = scope.segment.field(name, kind);
    return field ? match(field, scope) : NOTHING;
  };
}

export function byTerms(key: FieldKey, select: TermSelector): Filter {
  return inField(key, (field, scope) => termSet(scope, field, select(field)));
}
