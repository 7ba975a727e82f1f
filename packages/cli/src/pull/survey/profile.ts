import { Invalid, isPlainObject, scalarTypes } from 'arango-ecto/schema';

/** `unseen` is an attribute that has held nothing but null. */
export type ProfileKind =
  | 'unseen'
  | 'boolean'
  | 'integer'
  | 'float'
  | 'date'
  | 'datetime'
  | 'string'
  | 'point'
  | 'geojson'
  | 'object'
  | 'map'
  | 'list'
  | 'json';

/** The next kind that can load all that this one can. Every chain ends in `json`. */
const WIDER: Partial<Record<ProfileKind, ProfileKind>> = {
  integer: 'float',
  date: 'datetime',
  datetime: 'string',
  point: 'geojson',
  geojson: 'map',
  object: 'map',
};

const MAX_DEPTH = 5;
const MAX_EMBEDDED_ATTRIBUTES = 100;
/** A number, a day or a UUID as a key is data, and makes its object a dictionary. */
const DATA_AS_KEY = /^\P{L}*$|^[0-9a-f-]{24,}$/iu;

function widest(a: ProfileKind, b: ProfileKind): ProfileKind {
  if (a === 'unseen') return b;
  for (let left: ProfileKind | undefined = a; left; left = WIDER[left]) {
    for (let right: ProfileKind | undefined = b; right; right = WIDER[right]) if (left === right) return left;
  }
  return 'json';
}

function kindOf(value: unknown, depth: number): ProfileKind {
  const loadsAs = (kind: 'date' | 'datetime'): boolean => !(scalarTypes[kind].load(value) instanceof Invalid);
  const castsAs = (kind: 'point' | 'geojson'): boolean => !(scalarTypes[kind].cast(value) instanceof Invalid);
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'integer' : 'float';
  if (typeof value === 'string') return loadsAs('date') ? 'date' : loadsAs('datetime') ? 'datetime' : 'string';
  if (!isPlainObject(value)) return depth > MAX_DEPTH ? 'json' : 'list';
  if (castsAs('geojson')) return castsAs('point') ? 'point' : 'geojson';
  return depth > MAX_DEPTH || Object.keys(value).some((key) => DATA_AS_KEY.test(key)) ? 'map' : 'object';
}

/** What has been seen at one place in the documents. It only ever widens, so what once fitted it always will. */
export class Profile {
  kind: ProfileKind;
  /** Of an `object`, by attribute. */
  readonly members = new Map<string, Profile>();
  /** Of a `list`. */
  item: Profile | undefined;
  /** Whether null has been seen here. It matters in a list, whose type does not show it. */
  holdsNull = false;
  readonly #depth: number;

  /** By default, the profile of whole documents. */
  constructor(depth = 0) {
    this.#depth = depth;
    this.kind = depth === 0 ? 'object' : 'unseen';
  }

  /** The profile of an attribute, which is known from now on. */
  member(attribute: string): Profile {
    let member = this.members.get(attribute);
    if (!member) this.members.set(attribute, (member = new Profile(this.#depth + 1)));
    return member;
  }

  add(value: unknown): void {
    if (value === null) {
      this.holdsNull = true;
      return;
    }
    if (this.#depth > 0) this.kind = widest(this.kind, kindOf(value, this.#depth));
    if (this.kind === 'list') {
      this.item ??= new Profile(this.#depth + 1);
      for (const item of value as unknown[]) this.item.add(item);
    } else if (this.kind === 'object') {
      for (const [attribute, inner] of Object.entries(value as object)) this.member(attribute).add(inner);
      if (this.#depth > 0 && this.members.size > MAX_EMBEDDED_ATTRIBUTES) this.kind = 'map';
    }
  }
}
