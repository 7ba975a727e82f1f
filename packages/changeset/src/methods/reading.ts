import { inspect, type InspectOptions } from 'node:util';
import { applyChanges, changedValue, changedValues, currentValue } from '../model/apply';
import { shownChanges } from '../model/display';
import { StateHolder } from '../model/holder';
import { allIssues, type ChangesetIssue, groupByPath, isValid } from '../model/issues';
import type { MemberKey } from '../shapes';

/** The methods of `Changeset` that look at it. */
export abstract class ReadingMethods<T> extends StateHolder {
  /** The instance that the changes are for. It is never modified. */
  get data(): T {
    return this.state.data as T;
  }

  /** What was cast, with the names of a form unfolded. Null if nothing was. */
  get params(): Readonly<Record<string, unknown>> | null {
    return this.state.params ?? null;
  }

  /** True if there is no error here, in an embed or in a related document. */
  get valid(): boolean {
    return isValid(this.state);
  }

  /** The values that differ from the data. Embeds and relations appear as instances with their changes applied. */
  get changes(): Partial<T> {
    return changedValues(this.state) as Partial<T>;
  }

  /** Messages by dotted path, such as `email` or `posts.1.title`; `$root` for the document as a whole. */
  get errors(): Record<string, string[]> {
    return this.traverseErrors((issue) => issue.message);
  }

  /** Every error with its rule and parameters. */
  get issues(): ChangesetIssue[] {
    return allIssues(this.state);
  }

  /**
   * Like `errors`, with each one described by your function.
   *
   * @example
   * changeset.traverseErrors(({ template, params }) => translate(template, params));
   */
  traverseErrors<R>(describe: (issue: ChangesetIssue) => R): Record<string, R[]> {
    return groupByPath(this.issues, describe);
  }

  /** True if the field or relation changes. */
  changed(name: MemberKey<T>): boolean {
    return changedValue(this.state, name as string) !== undefined;
  }

  /** The new value, or undefined if it does not change. */
  getChange<K extends MemberKey<T>>(name: K): T[K] | undefined;
  /** The new value, or `fallback` if it does not change. */
  getChange<K extends MemberKey<T>, F>(name: K, fallback: F): T[K] | F;
  getChange(name: MemberKey<T>, fallback?: unknown): unknown {
    const value = changedValue(this.state, name as string);
    return value === undefined ? fallback : value;
  }

  /** The new value, and whether there is one. */
  fetchChange<K extends MemberKey<T>>(name: K): { ok: true; value: T[K] } | { ok: false } {
    const value = changedValue(this.state, name as string) as T[K];
    return value === undefined ? { ok: false } : { ok: true, value };
  }

  /** The new value, or else the data's, or else the default. A field that has none of them is null. */
  getField<K extends MemberKey<T>>(name: K): T[K] | null {
    return currentValue(this.state, name as string) as T[K] | null;
  }

  /** Like `getField`, and tells where the value comes from. */
  fetchField<K extends MemberKey<T>>(name: K): { source: 'changes' | 'data'; value: T[K] | null } {
    return { source: this.changed(name) ? 'changes' : 'data', value: this.getField(name) };
  }

  /** A new instance with the changes applied, whether or not they are valid. */
  applyChanges(): T {
    return applyChanges(this.state) as T;
  }

  /** Holds no params, no data, no `hidden` field and no value of a `redact` field. */
  toJSON(): { valid: boolean; changes: Record<string, unknown>; errors: Record<string, string[]> } {
    return { valid: this.valid, changes: shownChanges(this.state, 'json'), errors: this.errors };
  }

  /** @internal */
  [inspect.custom](depth: number | null, options: InspectOptions): string {
    const name = `Changeset<${this.state.schema.name}>`;
    if (depth !== null && depth < 0) return `[${name}]`;
    const shown = { valid: this.valid, changes: shownChanges(this.state, 'log'), errors: this.errors };
    return `${name} ${inspect(shown, { ...options, depth: depth === null ? null : depth + 1 })}`;
  }
}
