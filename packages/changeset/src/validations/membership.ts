// Rules about which values a field may take: a pattern, or a list to choose from or to avoid.
import { types } from 'node:util';
import { type Codec, sameValue } from 'arango-ecto/schema';
import { argumentError, checkOptions } from '../errors';
import type { ChangesetState } from '../model/state';
import { callName, checkChange, type MessageOption } from './rule';

const RULES = {
  inclusion: { method: 'validateInclusion', template: 'is invalid' },
  exclusion: { method: 'validateExclusion', template: 'is reserved' },
  subset: { method: 'validateSubset', template: 'has an invalid entry' },
};

function membershipTest(type: Codec, choices: readonly unknown[]): (value: unknown) => boolean {
  const set = new Set(choices);
  return (value) => set.has(value) || (typeof value === 'object' && choices.some((it) => sameValue(type, value, it)));
}

export function validateMembership(
  state: ChangesetState,
  rule: keyof typeof RULES,
  name: string,
  values: Iterable<unknown>,
  options: MessageOption,
): ChangesetState {
  const { method, template } = RULES[rule];
  const call = callName(method, state, name);
  checkOptions(call, options, ['message']);
  const field = state.schema.field(name);
  if (typeof values !== 'object' || !values?.[Symbol.iterator]) throw argumentError(call, 'give the values as a list.');
  const type = rule === 'subset' ? field.type.item : field.type;
  if (!type) throw argumentError(call, 'it needs an array field. For a single value, use validateInclusion.');
  const choices = [...values];
  const isMember = membershipTest(type, choices);
  return checkChange(state, field, rule, options, (value) => {
    const passes =
      rule === 'subset' ? (value as unknown[]).every(isMember) : isMember(value) === (rule === 'inclusion');
    return passes ? undefined : { template, params: { enum: choices } };
  });
}

export function validateFormat(
  state: ChangesetState,
  name: string,
  format: RegExp,
  options: MessageOption,
): ChangesetState {
  const call = callName('validateFormat', state, name);
  checkOptions(call, options, ['message']);
  if (!types.isRegExp(format)) throw argumentError(call, 'the format must be a regular expression.');
  return checkChange(state, state.schema.field(name), 'format', options, (value) => {
    if (typeof value !== 'string') throw argumentError(call, 'it needs a field that holds text.');
    // Unlike test(), search() does not depend on where a global pattern last matched.
    return value.search(format) >= 0 ? undefined : { template: 'has invalid format' };
  });
}
