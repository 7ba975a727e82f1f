// FormData and URLSearchParams, whose flat names such as `posts[0][title]` stand for nested params.
import { type Invalid, isPlainObject, readOwn, writeOwn } from 'arango-ecto/schema';
import type { Params } from '../model/state';
import { MAX_DEPTH, MAX_VALUES, TOO_DEEP, TOO_LARGE } from './limits';

type Form = Iterable<[string, unknown]>;
type Group = Record<string, unknown>;

const NESTED_NAME = /^[^.[\]]+(?:\[[^[\]]*\]|\.[^.[\]]+)+$/;
const SEGMENT = /\[([^[\]]*)\]|([^.[\]]+)/g;
/** Longer names are taken literally, which keeps the patterns above cheap. */
const MAX_NAME = 10_000;
const APPEND = '';

const groups = new WeakSet<object>();

/** By tag, since frameworks bring their own copies of both classes. */
export function isForm(value: unknown): value is Form {
  const tag = Object.prototype.toString.call(value);
  return tag === '[object FormData]' || tag === '[object URLSearchParams]';
}

/** True for params read from a form, which cannot tell one value from a list of one. */
export function cameFromForm(params: object): boolean {
  return groups.has(params);
}

/** The params of two casts together. */
export function joinParams(earlier: Params | undefined, later: Params): Params {
  if (!earlier || earlier === later) return later;
  const joined = { ...earlier, ...later };
  if (groups.has(earlier) || groups.has(later)) groups.add(joined);
  return joined;
}

function newGroup(): Group {
  const group = {};
  groups.add(group);
  return group;
}

function segmentsOf(name: string): string[] {
  if (name.length > MAX_NAME || !NESTED_NAME.test(name)) return [name];
  return Array.from(name.matchAll(SEGMENT), ([, bracketed, plain]) => bracketed ?? plain!);
}

/** The list under a key, which takes over a single value that came earlier. */
function listAt(group: Group, key: string): unknown[] {
  const present = readOwn(group, key);
  if (Array.isArray(present)) return present;
  const list = present === undefined ? [] : [present];
  writeOwn(group, key, list);
  return list;
}

function groupAt(group: Group, key: string): Group {
  const present = readOwn(group, key);
  if (isPlainObject(present)) return present;
  const inner = newGroup();
  // The empty hidden input that stands for an empty list gives way to real entries; anything else is kept.
  if (present !== undefined && present !== '') [present].flat().forEach((value, index) => (inner[index] = value));
  writeOwn(group, key, inner);
  return inner;
}

function holds(group: unknown, segments: readonly string[]): boolean {
  if (segments.includes(APPEND)) return false;
  const step = (inner: unknown, key: string): unknown => (isPlainObject(inner) ? readOwn(inner, key) : undefined);
  return segments.reduce(step, group) !== undefined;
}

function assign(group: Group, [key = '', ...rest]: readonly string[], value: unknown): void {
  if (rest.length === 0) {
    const present = readOwn(group, key);
    if (present === undefined) writeOwn(group, key, value);
    else if (value !== '' || !isPlainObject(present)) listAt(group, key).push(value);
    return;
  }
  if (rest[0] !== APPEND) return assign(groupAt(group, key), rest, value);
  const list = listAt(group, key);
  const inner = rest.slice(1);
  if (inner.length === 0) return void list.push(value);
  // In `posts[][title]`, a name that comes again begins the next entry.
  if (!isPlainObject(list.at(-1)) || holds(list.at(-1), inner)) list.push(newGroup());
  assign(list.at(-1) as Group, inner, value);
}

export function readForm(form: Form): Params | Invalid {
  const params = newGroup();
  let count = 0;
  for (const [name, value] of form) {
    const segments = segmentsOf(name);
    if (segments.length > MAX_DEPTH) return TOO_DEEP;
    if (++count > MAX_VALUES) return TOO_LARGE;
    assign(params, segments, value);
  }
  return params;
}
