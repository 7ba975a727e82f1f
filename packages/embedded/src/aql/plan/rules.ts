/** Those of a server's optional rules that the planner has. */
export const RULE_NAMES: readonly string[] = [
  'move-filters-up',
  'remove-unnecessary-filters',
  'remove-unnecessary-calculations',
  'remove-redundant-sorts',
  'geo-index-optimizer',
  'use-indexes',
  'remove-filter-covered-by-index',
  'use-index-for-sort',
  'optimize-traversals',
  'use-vector-index',
  'sort-limit',
];

/** Which optimizer rules a query allows, and which of them it has come to use. */
export class Rules {
  readonly applied = new Set<string>();
  readonly #switches: readonly string[];

  /** @param switches Such as `-all` and `+use-indexes`. The last that fits a rule decides. */
  constructor(switches: readonly string[] = []) {
    this.#switches = switches;
  }

  allows(rule: string): boolean {
    const decisive = this.#switches.findLast((entry) => [rule, 'all'].includes(entry.replace(/^[+-]/, '')));
    return !decisive?.startsWith('-');
  }

  /** Notes the rule as applied, unless it is switched off. */
  apply(rule: string): boolean {
    const allowed = this.allows(rule);
    if (allowed) this.applied.add(rule);
    return allowed;
  }
}
