// Rules about what a form must hold: required fields, a ticked box, a repeated password.
import { readOwn, sameJson, scalarTypes } from 'arango-ecto/schema';
import { singleParam } from '../casting/cast';
import { isBlank } from '../casting/params';
import { argumentError, checkOptions } from '../errors';
import { currentValue, isRelation } from '../model/apply';
import { withoutChange } from '../model/changes';
import { createIssue, hasIssueOn, withIssues } from '../model/issues';
import { type ChangesetState, isStandIn } from '../model/state';
import { callName, type MessageOption } from './rule';

export interface ConfirmationOptions extends MessageOption {
  /** Fail if the confirming param is missing. */
  required?: boolean;
  /** The confirming param. By default `<field>Confirmation`, or else `<field>_confirmation`. */
  param?: string;
}

export const BLANK = "can't be blank";

function isMissing(state: ChangesetState, name: string): boolean {
  if (isStandIn(state.data) && !state.changes.has(name)) return false;
  const value = currentValue(state, name);
  return value == null || isBlank(value);
}

export function validateRequired(
  start: ChangesetState,
  names: readonly string[],
  options: MessageOption,
): ChangesetState {
  checkOptions(`validateRequired on ${start.schema.name}`, options, ['message']);
  let state = start;
  for (const name of names) {
    if (isRelation(state, name)) {
      const advice = `it is a relation. Use castGraph('${name}', { required: true }).`;
      throw argumentError(callName('validateRequired', state, name), advice);
    }
    if (!isMissing(state, name) || hasIssueOn(state, name)) continue;
    state = withIssues(withoutChange(state, name), [createIssue([name], 'required', options.message ?? BLANK)]);
  }
  return state;
}

export function validateAcceptance(state: ChangesetState, name: string, options: MessageOption): ChangesetState {
  checkOptions(callName('validateAcceptance', state, name), options, ['message']);
  if (!state.params || scalarTypes.boolean.cast(singleParam(state.params, name)) === true) return state;
  return withIssues(state, [createIssue([name], 'acceptance', options.message ?? 'must be accepted')]);
}

export function validateConfirmation(
  state: ChangesetState,
  name: string,
  options: ConfirmationOptions,
): ChangesetState {
  checkOptions(callName('validateConfirmation', state, name), options, ['message', 'required', 'param']);
  const { params } = state;
  if (!params) return state;
  const candidates = options.param ? [options.param] : [`${name}Confirmation`, `${name}_confirmation`];
  const param = candidates.find((candidate) => readOwn(params, candidate) !== undefined);
  if (param === undefined) {
    return options.required
      ? withIssues(state, [createIssue([candidates[0]!], 'required', options.message ?? BLANK)])
      : state;
  }
  if (sameJson(singleParam(params, param), singleParam(params, name) ?? null)) return state;
  return withIssues(state, [createIssue([param], 'confirmation', options.message ?? 'does not match confirmation')]);
}
