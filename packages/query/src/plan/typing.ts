// What the planner knows of each expression's value: enough to cast what it is compared with, and to load it.
import { types } from 'node:util';
import {
  type Codec,
  embeddedSchema,
  type FieldInfo,
  scalarTypes,
  type SchemaInfo,
  type TypeKind,
  type ViewInfo,
} from 'arango-ecto/schema';
import { invalidQuery } from '../errors';
import { anyOf, type Aql, isNull, NULL, ternary } from './aql';

export interface ValueTyping {
  readonly kind: 'value';
  readonly codec: Codec;
  readonly label: string;
  readonly secret: boolean;
}

export interface DocumentTyping {
  readonly kind: 'document';
  readonly schemas: readonly SchemaInfo[];
  /** It may also be of a collection that none of the classes has. */
  readonly open: boolean;
}

export type Typing =
  | ValueTyping
  | DocumentTyping
  | { readonly kind: 'unknown'; readonly secret?: boolean }
  | { readonly kind: 'object'; readonly fields: ReadonlyMap<string, Typing> }
  | { readonly kind: 'tuple'; readonly items: readonly Typing[] }
  | { readonly kind: 'list'; readonly item: Typing };

export interface Planned {
  readonly aql: Aql;
  readonly typing: Typing;
  readonly notNull?: boolean;
  /** For an operator that gives null if an input is: the operator alone, and those inputs. */
  readonly strict?: { readonly core: Aql; readonly inputs: readonly Aql[] };
  /** For a field: what is needed to give it its default. */
  readonly origin?: { readonly holder: Aql; readonly schema: SchemaInfo; readonly field: FieldInfo };
  /** For a field of a row of several classes: the field in each, and the row. */
  readonly variants?: { readonly row: Planned; readonly fields: readonly Planned[] };
  /** For the loop variable of a view. */
  readonly view?: ViewInfo | 'unknown';
}

export function valueTyping(codec: Codec, label: string, secret = false): ValueTyping {
  return { kind: 'value', codec, label, secret };
}

/** What the server computes needs no check on the way in, and a sum may outgrow the safe integers. */
const computed = (codec: Codec, label: string): ValueTyping => valueTyping({ ...codec, load: (it) => it }, label);

export const UNKNOWN: Typing = { kind: 'unknown' };
export const BOOLEAN = computed(scalarTypes.boolean, 'a condition');
export const INTEGER = computed(scalarTypes.integer, 'a number');
export const FLOAT = computed(scalarTypes.float, 'a number');
export const TEXT = computed(scalarTypes.string, 'a text');
export const DATETIME = valueTyping(scalarTypes.datetime, 'a time');

export const documents = (schemas: readonly SchemaInfo[], open = false): DocumentTyping => ({
  kind: 'document',
  schemas,
  open,
});
export const listOf = (item: Typing): Typing => ({ kind: 'list', item });
export const condition = (aql: Aql): Planned => ({ aql, typing: BOOLEAN, notNull: true });
export const coreOf = (planned: Planned): Aql => planned.strict?.core ?? planned.aql;
export const labelOf = (typing: Typing): string => (typing.kind === 'value' ? typing.label : 'an expression');

export function isSecret(typing: Typing): boolean {
  return typing.kind === 'list' ? isSecret(typing.item) : 'secret' in typing && typing.secret === true;
}

function hasRedactField(schema: SchemaInfo | undefined, seen = new Set<SchemaInfo>()): boolean {
  if (!schema || seen.has(schema)) return false;
  seen.add(schema);
  return schema.fieldList.some((field) => field.redact || hasRedactField(embeddedSchema(field.type), seen));
}

/** True if the value is secret, or has a secret somewhere inside it. */
export function holdsSecret(typing: Typing): boolean {
  switch (typing.kind) {
    case 'unknown':
      return isSecret(typing);
    case 'value':
      return typing.secret || hasRedactField(embeddedSchema(typing.codec));
    case 'document':
      return typing.schemas.some((schema) => hasRedactField(schema));
    case 'object':
      return [...typing.fields.values()].some(holdsSecret);
    case 'tuple':
      return typing.items.some(holdsSecret);
    case 'list':
      return holdsSecret(typing.item);
  }
}

/** `typing`, secret if what it was computed from is. */
export function derivedFrom(typing: ValueTyping, inputs: readonly Planned[]): ValueTyping {
  return inputs.some((input) => isSecret(input.typing)) ? { ...typing, secret: true } : typing;
}

/** Undefined where the type is not known, and so anything goes. */
export function kindOf(typing: Typing): TypeKind | undefined {
  if (typing.kind === 'value') return typing.codec.kind === 'json' ? undefined : typing.codec.kind;
  if (typing.kind === 'unknown') return undefined;
  return typing.kind === 'list' || typing.kind === 'tuple' ? 'array' : 'map';
}

export function itemOf(typing: Typing): Typing {
  if (typing.kind === 'list') return typing.item;
  if (typing.kind === 'value' && typing.codec.item) return { ...typing, codec: typing.codec.item };
  return kindOf(typing) === 'vector' ? FLOAT : { kind: 'unknown', secret: isSecret(typing) };
}

/** The type of a value that stands alone, as a constant in a select does. */
export function typingOfValue(value: unknown): Typing {
  if (types.isDate(value)) return DATETIME;
  if (typeof value === 'bigint') return valueTyping(scalarTypes.bigint, 'a big integer');
  if (typeof value === 'number') return Number.isSafeInteger(value) ? INTEGER : FLOAT;
  return typeof value === 'boolean' ? BOOLEAN : UNKNOWN;
}

/** The type of a bound or a fallback, which need not be one of an enum's values. */
export function withoutChoices(typing: Typing): Typing {
  if (typing.kind !== 'value' || !typing.codec.values) return typing;
  const { kind } = typing.codec;
  return { ...typing, codec: kind === 'string' ? TEXT.codec : kind === 'json' ? scalarTypes.json : FLOAT.codec };
}

/** Text does not sort as numbers do. */
export function requireOrdered(typing: Typing, action: string): void {
  const kind = kindOf(typing);
  if (kind !== 'bigint' && kind !== 'decimal') return;
  throw invalidQuery(
    `Cannot ${action} ${labelOf(typing)}: a ${kind} is stored as text, where "10" comes before "9". ` +
      "For a number to compare, sort or add up, use the type 'integer', counting cents for money.",
  );
}

export function requireKind({ typing }: Planned, kinds: readonly TypeKind[], operator: string): void {
  const kind = kindOf(typing);
  if (kind === undefined || kinds.includes(kind)) return;
  if (kinds.includes('integer')) requireOrdered(typing, `use ${operator}() on`);
  throw invalidQuery(`${operator}() needs ${kinds.join(' or ')}, but ${labelOf(typing)} is of type ${kind}.`);
}

/** What must not be null for this not to be. */
export function nullableInputs(planned: Planned): readonly Aql[] {
  return planned.notNull ? [] : (planned.strict?.inputs ?? [planned.aql]);
}

/** An operator that gives null for null. AQL's own would take it for 0 or for empty text. */
export function strictly(operands: readonly Planned[], typing: ValueTyping, build: (...cores: Aql[]) => Aql): Planned {
  const core = build(...operands.map(coreOf));
  const inputs = operands.flatMap(nullableInputs);
  const derived = derivedFrom(typing, operands);
  if (inputs.length === 0) return { aql: core, typing: derived, notNull: true };
  return { aql: ternary(anyOf(inputs.map(isNull)), NULL, core), typing: derived, strict: { core, inputs } };
}

/** The type of a value that is one of two. */
export function either(a: Typing, b: Typing): Typing {
  if (a.kind === 'unknown' || b.kind === 'unknown') return a.kind === 'unknown' ? b : a;
  if (a.kind === 'document' && b.kind === 'document') {
    return documents([...new Set([...a.schemas, ...b.schemas])], a.open || b.open);
  }
  if (a.kind === 'list' && b.kind === 'list') return listOf(either(a.item, b.item));
  if (a.kind === 'tuple' && b.kind === 'tuple' && a.items.length === b.items.length) {
    return { kind: 'tuple', items: a.items.map((item, at) => either(item, b.items[at]!)) };
  }
  if (a.kind === 'object' && b.kind === 'object') {
    const keys = new Set([...a.fields.keys(), ...b.fields.keys()]);
    const merged = [...keys].map(
      (key) => [key, either(a.fields.get(key) ?? UNKNOWN, b.fields.get(key) ?? UNKNOWN)] as const,
    );
    return { kind: 'object', fields: new Map(merged) };
  }
  const secret = isSecret(a) || isSecret(b);
  if (a.kind !== 'value' || b.kind !== 'value') return { kind: 'unknown', secret };
  const [first, second] = [a.codec, b.codec];
  if (first.name === second.name && !first.values && first.target?.() === second.target?.()) return { ...a, secret };
  const kinds = new Set([first.kind, second.kind]);
  if (kinds.size === 1 && kinds.has('string')) return { ...TEXT, secret };
  kinds.delete('integer');
  return kinds.size === 1 && kinds.has('float') ? { ...FLOAT, secret } : { kind: 'unknown', secret };
}
