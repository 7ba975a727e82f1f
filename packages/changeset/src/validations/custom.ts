import { abandonPromise } from 'arango-ecto/errors';
import { isZodSchema, zodFault, type ZodSchema } from 'arango-ecto/schema';
import { faultIssue } from '../casting/cast';
import { argumentError, checkOptions } from '../errors';
import { changedValue, currentValue } from '../model/apply';
import { createIssue, hasIssueOn, ROOT, withIssues } from '../model/issues';
import type { ChangesetState } from '../model/state';
import { callName, type MessageOption } from './rule';

/** What a translation needs to know of an error of your own. */
export interface ErrorDetails {
  /** `custom` by default. */
  rule?: string;
  /** Values for the message's `%{name}` placeholders. */
  params?: Record<string, unknown>;
}

type Complaint = string | ({ message: string } & ErrorDetails);

/** What a validator of your own returns: nothing if the value passes, or else one or more messages. */
export type Verdict = Complaint | readonly Complaint[] | null | undefined | void;

export function addError(state: ChangesetState, path: string, message: string, details: ErrorDetails): ChangesetState {
  const call = callName('addError', state, path);
  checkOptions(call, details, ['rule', 'params']);
  if (typeof path !== 'string' || typeof message !== 'string') throw argumentError(call, 'give a path and a message.');
  const keys = path === ROOT ? [] : path.split('.').map((key) => (/^(0|[1-9]\d{0,8})$/.test(key) ? Number(key) : key));
  return withIssues(state, [createIssue(keys, details.rule ?? 'custom', message, details.params)]);
}

export function validateChange(
  state: ChangesetState,
  name: string,
  validator: (value: never) => Verdict,
): ChangesetState {
  const value = changedValue(state, name);
  if (value == null) return state;
  const complaints = [validator(value as never) ?? []].flat() as Complaint[];
  return complaints.reduce((result, complaint) => {
    const { message, ...details } = typeof complaint === 'string' ? { message: complaint } : { ...complaint };
    if (typeof message === 'string') return addError(result, name, message, details);
    const problem = abandonPromise(complaint)
      ? 'a validator cannot be async. Await the answer and call addError, or use prepareChanges.'
      : 'a validator returns nothing if the value passes, or else a message.';
    throw argumentError(callName('validateChange', state, name), problem);
  }, state);
}

function zodFaults(schema: ZodSchema, value: unknown, call: string): ReturnType<typeof zodFault>[] {
  if (!isZodSchema(schema)) throw argumentError(call, 'it needs a zod 4 schema. For a function, use validateChange.');
  const result = schema.safeParse(value);
  return result.success ? [] : result.error.issues.map(zodFault);
}

export function validateFieldWith(
  state: ChangesetState,
  name: string,
  schema: ZodSchema,
  options: MessageOption,
): ChangesetState {
  const call = callName('validateWith', state, name);
  checkOptions(call, options, ['message']);
  const field = state.schema.field(name);
  const value = state.changes.get(name);
  const issues = (value == null ? [] : zodFaults(schema, value, call)).map((fault) => faultIssue(field, 'zod', fault));
  if (options.message === undefined || !issues[0]) return withIssues(state, issues);
  return withIssues(state, [createIssue([name], 'zod', options.message, issues[0].params)]);
}

/** Checks all fields together, as they will be. A field that has an error already gets no second one. */
export function validateAllWith(state: ChangesetState, schema: ZodSchema): ChangesetState {
  const values = Object.fromEntries(state.schema.fieldList.map(({ name }) => [name, currentValue(state, name)]));
  const faults = zodFaults(schema, values, `validateWith on ${state.schema.name}`);
  return withIssues(
    state,
    faults
      .filter(({ path }) => path.length === 0 || !hasIssueOn(state, String(path[0])))
      .map(({ path, message, params }) => createIssue(path, 'zod', message, params)),
  );
}
