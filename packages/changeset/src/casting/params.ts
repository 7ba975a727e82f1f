// From whatever a request held to an object of params.
import { types } from 'node:util';
import { abandonPromise } from 'arango-ecto/errors';
import { expected, Invalid, isPlainObject, readOwn } from 'arango-ecto/schema';
import { argumentError } from '../errors';
import type { ChangesetState, Params } from '../model/state';
import { isForm, readForm } from './forms';
import { MAX_DEPTH, MAX_TEXT, MAX_VALUES, TOO_DEEP, TOO_LARGE } from './limits';

const NOT_PARAMS = expected('an object');

/** Stops at the first limit that is passed, so a cycle or a huge value costs little. */
function checkLimits(params: object): Invalid | undefined {
  let values = 0;
  let characters = 0;
  function visit(container: object, depth: number): Invalid | undefined {
    if (depth > MAX_DEPTH) return TOO_DEEP;
    const members: unknown[] = Array.isArray(container) ? container : Object.values(container);
    if ((values += members.length) > MAX_VALUES) return TOO_LARGE;
    for (const member of members) {
      if (typeof member === 'string' && (characters += member.length) > MAX_TEXT) return TOO_LARGE;
      const fault = Array.isArray(member) || isPlainObject(member) ? visit(member, depth + 1) : undefined;
      if (fault) return fault;
    }
    return undefined;
  }
  return visit(params, 1);
}

/** True for an object whose own properties can be read as params: parsed JSON, or an instance such as a DTO. */
export function isParams(value: unknown): value is Params {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function readParams(given: unknown, call: string): Params | Invalid {
  if (abandonPromise(given)) throw argumentError(call, 'the params are a promise. Await it first.');
  const params = isForm(given) ? readForm(given) : types.isMap(given) ? Object.fromEntries(given) : given;
  if (params instanceof Invalid) return params;
  if (!isParams(params)) return NOT_PARAMS;
  return checkLimits(params) ?? params;
}

/** The params of a changeset, for a method that cannot work without them. */
export function paramsOf(state: ChangesetState, call: string): Params {
  if (state.params) return state.params;
  throw argumentError(call, 'the changeset has no params. Start it with cast(data, params, []), not with change().');
}

/** What an empty input of a form sends. */
export function isBlank(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}

/** The members of a list by index, in order: from an array, or from an object such as `{ 0: …, 1: … }`. */
export function readIndexed(value: unknown): Map<string, unknown> | undefined {
  if (Array.isArray(value)) return new Map(Array.from(value, (member, index) => [String(index), member]));
  if (!isPlainObject(value)) return undefined;
  const indexes = Object.keys(value);
  if (!indexes.every((index) => /^\d+$/.test(index))) return undefined;
  // JavaScript orders small indexes itself, but not the timestamps that some forms use for new rows.
  return new Map(indexes.sort((a, b) => Number(a) - Number(b)).map((index) => [index, readOwn(value, index)]));
}
