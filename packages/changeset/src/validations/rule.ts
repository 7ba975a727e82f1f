import type { FieldInfo } from 'arango-ecto/schema';
import { createIssue, withIssues } from '../model/issues';
import type { ChangesetState, Params } from '../model/state';

export interface MessageOption {
  /** Replaces the default message. `%{name}` stands for one of the rule's parameters. */
  message?: string;
}

/** Why a value fails a rule. */
export interface Failure {
  template: string;
  params?: Params;
}

/** Checks a field's new value. As in Ecto, a field that does not change, or changes to null, passes. */
export function checkChange(
  state: ChangesetState,
  field: FieldInfo,
  rule: string,
  { message }: MessageOption,
  check: (value: unknown) => Failure | undefined,
): ChangesetState {
  const value = state.changes.get(field.name);
  const failure = value == null ? undefined : check(value);
  return failure
    ? withIssues(state, [createIssue([field.name], rule, message ?? failure.template, failure.params)])
    : state;
}

export function callName(method: string, { schema }: ChangesetState, name: string): string {
  return `${method} on ${schema.name}.${name}`;
}
