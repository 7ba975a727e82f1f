import type { Analyzer } from '../analyzers/analyzer';

/** How the value at one path is indexed. The links of views and the fields of inverted indexes both come to this. */
export interface FieldRule {
  readonly analyzers: readonly Analyzer[];
  /** False for a step on the way to a field of an inverted index. */
  readonly indexesScalars: boolean;
  /**
   * `flatten`: the elements count as values of the field, at any depth. `track`: each has its index in its name.
   * `expand`: as `flatten` for one level, and other values are passed over. `refuse`: the write fails.
   */
  readonly arrays: 'flatten' | 'track' | 'expand' | 'refuse' | 'skip';
  /** Whether an object here fails the write. */
  readonly refusesObjects: boolean;
  /** Whether `EXISTS` can see the field. */
  readonly storesPresence: boolean;
  /** Whether a document without the attribute is noted, so that a `FILTER` can take it for null. */
  readonly notesAbsence: boolean;
  readonly fields: ReadonlyMap<string, FieldRule>;
  /** The rule for the attributes that `fields` does not name, if they are indexed. */
  readonly otherFields?: FieldRule;
  /** The rule for the objects of an array, each of which is then indexed as a document of its own. */
  readonly nested?: FieldRule;
}

/** A rule while it is being put together. */
export type DraftRule = {
  -readonly [Key in Exclude<keyof FieldRule, 'fields' | 'otherFields' | 'nested'>]: FieldRule[Key];
} & {
  fields: Map<string, DraftRule>;
  otherFields?: FieldRule;
  nested?: FieldRule;
};

/** Attribute names and array indexes. */
export type Path = readonly (string | number)[];

/** The name of a field one step further down, as the server spells it: `a.b[0]`. */
export function childName(name: string, step: string | number): string {
  if (typeof step === 'number') return `${name}[${step}]`;
  return name === '' ? step : `${name}.${step}`;
}

export function fieldName(path: Path): string {
  return path.reduce<string>(childName, '');
}

export function ruleAt(root: FieldRule, path: Path): FieldRule | undefined {
  let rule: FieldRule | undefined = root;
  for (const step of path) {
    if (typeof step === 'string') rule = rule?.fields.get(step) ?? rule?.otherFields;
  }
  return rule;
}

/** Whether the rule, or one below it, applies the analyzer. */
export function usesAnalyzer(rule: FieldRule, analyzer: Analyzer): boolean {
  const below = rule.nested ? [...rule.fields.values(), rule.nested] : [...rule.fields.values()];
  return (
    rule.analyzers.some(({ name }) => name === analyzer.name) || below.some((next) => usesAnalyzer(next, analyzer))
  );
}
