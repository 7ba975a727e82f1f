import { definitionError } from '../errors';
import { type Codec, expected, Invalid } from './field-type';
import { exactJsonType, isPlainObject, mapAttributes, mapItems, readOwn } from './json';
import { arrayOf } from './lists';
import { bigintType, floatType, integerType } from './numbers';
import { booleanType, enumCodec, stringType } from './scalars';
import { datetimeType } from './temporal';

/** The part of a zod 4 schema that is needed here. Naming no zod type keeps zod out of a program that has none. */
export interface ZodSchema<V = unknown> {
  readonly _zod: { readonly output: V };
  safeParse(
    input: unknown,
  ):
    | { success: true; data: unknown }
    | { success: false; error: { issues: { code: string; message: string; path: PropertyKey[] }[] } };
}

interface ZodNode {
  _zod: { def: ZodDefinition; values?: Set<unknown>; innerType: ZodNode };
}

type ZodDefinition = {
  type: string;
  format?: string;
  checks?: ZodNode[];
  coerce?: boolean;
  shape: Record<string, ZodNode>;
} & Record<'innerType' | 'element' | 'valueType' | 'in' | 'out' | 'left' | 'right', ZodNode> &
  Record<'options' | 'items', ZodNode[]>;

type Step = 'cast' | 'load' | 'dump';

const NOT_STORABLE = new Set(['set', 'map', 'function', 'promise', 'symbol', 'file']);

export function isZodSchema(value: unknown): value is ZodSchema {
  return typeof value === 'object' && value !== null && '_zod' in value && 'safeParse' in value;
}

/** A type that takes each step by one function. */
function composite(kind: 'map' | 'json', convert: (value: unknown, step: Step) => unknown): Codec {
  const by = (step: Step) => (value: unknown) => convert(value, step);
  const rule = kind === 'map' ? { type: 'object' } : {};
  return { name: kind, kind, rule, cast: by('cast'), load: by('load'), dump: by('dump') };
}

/** For a schema that refers to itself, or to one that is defined later. */
function deferred(resolve: () => Codec): Codec {
  let type: Codec | undefined;
  return composite('json', (value, step) => (type ??= resolve())[step](value));
}

/** The members of an object schema, or of an intersection of them. */
function shapeOf({ _zod: { def } }: ZodNode): Record<string, ZodNode> | undefined {
  if (def.type !== 'intersection') return def.type === 'object' ? def.shape : undefined;
  const [left, right] = [shapeOf(def.left), shapeOf(def.right)];
  return left && right && { ...left, ...right };
}

function objectOf(typeAt: (key: string) => Codec): Codec {
  const codec = composite('map', (object, step) =>
    isPlainObject(object)
      ? mapAttributes(object, (value, key) => (value === null ? null : typeAt(key)[step](value)))
      : expected('an object'),
  );
  return { ...codec, memberAt: typeAt };
}

function tupleOf(items: Codec[]): Codec {
  return composite('json', (tuple, step) => {
    if (!Array.isArray(tuple)) return expected('a list');
    let at = 0;
    return mapItems(tuple, (value) => {
      const type = items[at++] ?? exactJsonType;
      return value == null ? null : type[step](value);
    });
  });
}

/** False for an object with a key that the schema's shape lacks, since another option may know that key's type. */
function knowsKeys(node: ZodNode, value: unknown): boolean {
  const shape = shapeOf(node);
  return !shape || !isPlainObject(value) || Object.keys(value).every((key) => Object.hasOwn(shape, key));
}

function unionOf(nodes: ZodNode[], options: Codec[]): Codec {
  return composite('json', (value, step) => {
    // Only zod can tell which option a param was meant for.
    if (step === 'cast') return value;
    const knowing = options.filter((_, at) => knowsKeys(nodes[at]!, value));
    for (const option of [...knowing, ...options.filter((it) => !knowing.includes(it))]) {
      const converted = option[step](value);
      if (!(converted instanceof Invalid)) return converted;
    }
    return expected(options.map((option) => option.name).join(' or '));
  });
}

/** The type of what a schema takes in or gives out, without refinements. */
function structureOf(node: ZodNode, side: 'in' | 'out', where: string, parents: ZodNode[] = []): Codec {
  const { def, values } = node._zod;
  if (def.type === 'lazy') return deferred(() => structureOf(node._zod.innerType, side, where));
  if (parents.includes(node) || parents.length > 20) return deferred(() => structureOf(node, side, where));
  const inner = (child: ZodNode): Codec => structureOf(child, side, where, [...parents, node]);
  if (side === 'out' && NOT_STORABLE.has(def.type)) {
    throw definitionError(where, `a zod ${def.type} cannot be stored as JSON. Use defineType to say how it is stored.`);
  }
  if (def.innerType) return inner(def.innerType);
  switch (def.type) {
    case 'string':
    case 'template_literal':
      return stringType;
    case 'number':
      return [node, ...(def.checks ?? [])].some((it) => it._zod.def.format?.includes('int')) ? integerType : floatType;
    case 'boolean':
      return booleanType;
    case 'bigint':
      return bigintType;
    case 'date':
      return datetimeType;
    case 'null':
    case 'enum':
    case 'literal':
      return enumCodec([...(values ?? [])]);
    case 'array':
      return arrayOf(inner(def.element), true);
    case 'tuple':
      return tupleOf(def.items.map(inner));
    case 'record': {
      const type = inner(def.valueType);
      return objectOf(() => type);
    }
    case 'object':
    case 'intersection': {
      const members = shapeOf(node);
      if (!members) return exactJsonType;
      const shape = Object.fromEntries(Object.entries(members).map(([key, child]) => [key, inner(child)]));
      return objectOf((key) => (readOwn(shape, key) as Codec | undefined) ?? exactJsonType);
    }
    case 'union':
      return unionOf(def.options, def.options.map(inner));
    case 'pipe':
      return inner(def[side]);
    default:
      return exactJsonType;
  }
}

/**
 * The schema judges params. Loading checks the structure alone, so a stricter refinement leaves old documents readable
 * and a transform never runs twice.
 */
export function zodCodec(schema: ZodSchema, where: string): Codec {
  const node = schema as unknown as ZodNode;
  const input = structureOf(node, 'in', where);
  const base = structureOf(node, 'out', where);
  const speaksForItself = node._zod.def.coerce || ['json', 'map', 'array'].includes(input.kind);
  function cast(param: unknown): unknown {
    const converted = input.cast(param);
    if (converted instanceof Invalid && !speaksForItself) return converted;
    const result = schema.safeParse(converted instanceof Invalid ? param : converted);
    if (result.success) {
      const stored = result.data == null ? null : base.dump(result.data);
      return stored instanceof Invalid ? stored : (result.data ?? null);
    }
    return zodFault(result.error.issues[0]!);
  }
  return { ...base, base, cast };
}

/** One of zod's issues, without the input that it may carry, which may be secret. */
export function zodFault(issue: { message: string; path: PropertyKey[]; input?: unknown }): Invalid {
  const { message, path, input: _secret, ...params } = issue;
  return new Invalid(
    message,
    params,
    path.map((key) => (typeof key === 'number' ? key : String(key))),
  );
}
