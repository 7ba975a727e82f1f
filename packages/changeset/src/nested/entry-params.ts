// What castEmbed and castGraph share: finding the entries in params, and the function that casts each.
import { readOwn, type SchemaInfo } from 'arango-ecto/schema';
import { isBlank, isParams, readIndexed } from '../casting/params';
import { argumentError, ChangesetError } from '../errors';
import { StateHolder } from '../model/holder';
import { createIssue, hasIssueOn, withIssues } from '../model/issues';
import type { ChangesetState, Params } from '../model/state';
import { BLANK } from '../validations/presence';

export interface NestedOptions {
  /** There must be an entry, or for a list at least one. */
  required?: boolean;
  /** `can't be blank` by default. */
  requiredMessage?: string;
  /** For params of the wrong shape. `is invalid` by default. */
  invalidMessage?: string;
  /** The param that lists indexes in their new order. An unknown index adds an entry; unlisted ones come first. */
  sortParam?: string;
  /** The param that lists indexes to leave out. */
  dropParam?: string;
}

export type CastEntry = (data: never, params: Params, position: number) => unknown;

export const NESTED_OPTIONS = ['required', 'requiredMessage', 'invalidMessage', 'sortParam', 'dropParam', 'with'];

function indexesIn(params: Params, name: string | undefined): string[] {
  const value = name === undefined ? undefined : readOwn(params, name);
  return [...(readIndexed(value)?.values() ?? [value])]
    .filter((index) => typeof index === 'number' || (typeof index === 'string' && !isBlank(index)))
    .map((index) => String(index).trim());
}

function arrange(members: Map<string, unknown>, sort: string[], drop: Set<string>): unknown[] {
  const unlisted = new Map([...members].filter(([index]) => !drop.has(index)));
  const sorted: unknown[] = [];
  for (const index of sort) {
    if (unlisted.delete(index)) sorted.push(members.get(index));
    else if (!members.has(index) && !drop.has(index)) sorted.push({});
  }
  return [...unlisted.values(), ...sorted];
}

/** The params of each entry, in their final order. `absent` if the params do not mention the member at all. */
export function entryParams(
  params: Params,
  name: string,
  many: boolean,
  { sortParam, dropParam }: NestedOptions,
  call: string,
): Params[] | 'absent' | 'invalid' {
  if (!many && (sortParam ?? dropParam) !== undefined)
    throw argumentError(call, 'only a list can be sorted or dropped from.');
  const value = readOwn(params, name);
  const isArranged = [sortParam, dropParam].some((key) => key !== undefined && readOwn(params, key) !== undefined);
  if (value === undefined && !isArranged) return 'absent';
  if (!many) return value === null || isBlank(value) ? [] : isParams(value) ? [value] : 'invalid';
  const members = readIndexed(isBlank(value) || (value == null && isArranged) ? [] : value);
  if (!members) return 'invalid';
  const arranged = arrange(members, indexesIn(params, sortParam), new Set(indexesIn(params, dropParam)));
  const entries = arranged.filter((entry) => !isBlank(entry));
  return entries.every(isParams) ? entries : 'invalid';
}

export function withInvalid(state: ChangesetState, name: string, rule: string, options: NestedOptions): ChangesetState {
  return withIssues(state, [createIssue([name], rule, options.invalidMessage ?? 'is invalid')]);
}

export function checkRequired(
  state: ChangesetState,
  name: string,
  count: number,
  options: NestedOptions,
): ChangesetState {
  if (!options.required || count > 0 || hasIssueOn(state, name)) return state;
  return withIssues(state, [createIssue([name], 'required', options.requiredMessage ?? BLANK)]);
}

/** The class's own `static changeset`, if it has one. */
export function ownChangeset(schema: Pick<SchemaInfo, 'class'>): CastEntry | undefined {
  const { changeset } = schema.class as { changeset?: unknown };
  // A third parameter of its own, such as options, must not receive the position.
  return typeof changeset === 'function' ? (data, params) => changeset.call(schema.class, data, params) : undefined;
}

export function missingChangeset(call: string, className: string, option: string): ChangesetError {
  const advice = `Give it a static changeset(data, params), or pass ${option}.`;
  return new ChangesetError('missing_changeset', `${call}: nothing says how to cast a ${className}. ${advice}`);
}

/** Casts one entry with the given function, or else with its class's own. */
export function castEntry(
  given: CastEntry | undefined,
  data: object,
  params: Params,
  position: number,
  call: string,
): ChangesetState {
  const entryClass = data.constructor as SchemaInfo['class'];
  const castWith = given ?? ownChangeset({ class: entryClass });
  if (!castWith) throw missingChangeset(call, entryClass.name, '{ with }');
  const result = typeof castWith === 'function' ? castWith(data as never, params, position) : undefined;
  const state = result instanceof StateHolder ? result.state : undefined;
  const idOf = (instance: object): unknown => (instance as { _id?: unknown })._id;
  if (state && state.data instanceof entryClass && idOf(state.data) === idOf(data)) return state;
  throw argumentError(call, `its function must return a changeset of the ${entryClass.name} that it is given.`);
}

/** An entry's `id` as text, if it has one. */
export function idIn(values: object): string | undefined {
  const id = readOwn(values, 'id');
  return ['string', 'number', 'bigint'].includes(typeof id) ? String(id).trim() || undefined : undefined;
}
