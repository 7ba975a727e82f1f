import { childrenOf, type Keys } from './children';
import type { ChangesetState, Params } from './state';

/** The path of an error about the document as a whole. */
export const ROOT = '$root';

/** One error of a changeset, with what a translation needs. */
export interface ChangesetIssue {
  /** Dotted, such as `email` or `posts.1.title`; `$root` for the document as a whole. */
  readonly path: string;
  /** The same path as a list, which is empty for `$root`. */
  readonly keys: readonly (string | number)[];
  /** Such as `should be at least 3 character(s)`. */
  readonly message: string;
  /** The message before its parameters were filled in: `should be at least %{count} character(s)`. */
  readonly template: string;
  /** What failed, such as `cast`, `required`, `length` or `unique`. */
  readonly rule: string;
  /** The rule's parameters. The built-in rules never put the field's value here. */
  readonly params: Readonly<Record<string, unknown>>;
}

const pathOf = (keys: Keys): string => (keys.length === 0 ? ROOT : keys.join('.'));

export function createIssue(keys: Keys, rule: string, template: string, params: Params = {}): ChangesetIssue {
  const message = template.replace(/%\{(\w+)\}/g, (placeholder, name: string) =>
    Object.hasOwn(params, name) ? [params[name]].flat().map(String).join(', ') : placeholder,
  );
  return Object.freeze({ path: pathOf(keys), keys, message, template, rule, params });
}

/** The same issue, seen from a changeset further out. */
export function issueUnder(prefix: Keys, issue: ChangesetIssue): ChangesetIssue {
  if (prefix.length === 0) return issue;
  const keys = [...prefix, ...issue.keys];
  return Object.freeze({ ...issue, path: pathOf(keys), keys });
}

export function withIssues(state: ChangesetState, issues: readonly ChangesetIssue[]): ChangesetState {
  return issues.length === 0 ? state : { ...state, issues: [...state.issues, ...issues] };
}

export function hasIssueOn(state: ChangesetState, name: string): boolean {
  return state.issues.some((issue) => issue.keys[0] === name);
}

/** Every level of a graph asks about the levels below it. */
const validity = new WeakMap<ChangesetState, boolean>();

/** True if neither this changeset nor any inside it has an error. */
export function isValid(state: ChangesetState): boolean {
  if (state.issues.length > 0) return false;
  if (state.embeds.size === 0 && state.relations.size === 0) return true;
  let valid = validity.get(state);
  if (valid === undefined) validity.set(state, (valid = [...childrenOf(state)].every(([, child]) => isValid(child))));
  return valid;
}

/** The errors of a changeset and of all inside it. */
export function allIssues(root: ChangesetState): ChangesetIssue[] {
  const found: ChangesetIssue[] = [];
  function collect(state: ChangesetState, prefix: Keys): void {
    for (const issue of state.issues) found.push(issueUnder(prefix, issue));
    for (const [keys, child] of childrenOf(state)) if (!isValid(child)) collect(child, [...prefix, ...keys]);
  }
  collect(root, []);
  return found;
}

export function groupByPath<R>(
  issues: readonly ChangesetIssue[],
  describe: (issue: ChangesetIssue) => R,
): Record<string, R[]> {
  const groups = new Map<string, R[]>();
  for (const issue of issues) {
    if (!groups.has(issue.path)) groups.set(issue.path, []);
    groups.get(issue.path)!.push(describe(issue));
  }
  return Object.fromEntries(groups);
}
