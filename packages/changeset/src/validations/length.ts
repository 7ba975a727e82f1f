import { isPlainObject } from 'arango-ecto/schema';
import { argumentError, checkOptions } from '../errors';
import { isRelation } from '../model/apply';
import { createIssue, withIssues } from '../model/issues';
import type { ChangesetState } from '../model/state';
import { countGraphemes } from './graphemes';
import { callName, type MessageOption } from './rule';

export interface LengthOptions extends MessageOption {
  is?: number;
  min?: number;
  max?: number;
  /** The unit for text: `graphemes` by default, or `codepoints`, or `bytes` of UTF-8. */
  count?: 'graphemes' | 'codepoints' | 'bytes';
}

type Measured = [type: keyof typeof PHRASES, length: number];

const BOUNDS = [
  { kind: 'is', words: '', holds: (length: number, bound: number) => length === bound },
  { kind: 'min', words: 'at least ', holds: (length: number, bound: number) => length >= bound },
  { kind: 'max', words: 'at most ', holds: (length: number, bound: number) => length <= bound },
] as const;

const PHRASES = {
  string: ['be', 'character(s)'],
  binary: ['be', 'byte(s)'],
  list: ['have', 'item(s)'],
  map: ['have', 'item(s)'],
} as const;

function measure(value: unknown, { count, is = 0, min = 0, max = 0 }: LengthOptions, call: string): Measured {
  if (Array.isArray(value)) return ['list', value.length];
  if (isPlainObject(value)) return ['map', Object.keys(value).length];
  if (typeof value !== 'string') throw argumentError(call, 'only text, lists and maps have a length.');
  if (count === 'bytes') return ['binary', Buffer.byteLength(value)];
  if (count === 'codepoints') return ['string', value.replace(/[\u{10000}-\u{10ffff}]/gu, ' ').length];
  return ['string', countGraphemes(value, Math.max(is, min, max))];
}

export function validateLength(state: ChangesetState, name: string, options: LengthOptions): ChangesetState {
  const call = callName('validateLength', state, name);
  checkOptions(call, options, ['is', 'min', 'max', 'count', 'message']);
  const bounds = BOUNDS.filter(({ kind }) => options[kind] !== undefined);
  if (bounds.length === 0 || bounds.some(({ kind }) => typeof options[kind] !== 'number' || !(options[kind] >= 0))) {
    throw argumentError(call, 'give is, min or max, as numbers from 0 up.');
  }
  if (![undefined, 'graphemes', 'codepoints', 'bytes'].includes(options.count)) {
    throw argumentError(call, 'count must be graphemes, codepoints or bytes.');
  }
  const value = isRelation(state, name) ? state.relations.get(name)?.entries : state.changes.get(name);
  if (value == null) return state;
  const [type, length] = measure(value, options, call);
  const broken = bounds.find(({ kind, holds }) => !holds(length, options[kind]!));
  if (!broken) return state;
  const [verb, unit] = PHRASES[type];
  const template = options.message ?? `should ${verb} ${broken.words}%{count} ${unit}`;
  const params = { count: options[broken.kind], kind: broken.kind, type };
  return withIssues(state, [createIssue([name], 'length', template, params)]);
}
