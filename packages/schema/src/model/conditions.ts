// A relation's `where`, read once, so that preloads and deletes agree on who is a member.
import type { RelationFilter } from '../decorators/relations';
import { definitionError } from '../errors';
import { Invalid } from '../types/field-type';
import { isPlainObject } from '../types/json';
import type { FieldInfo } from './fields';
import type { SchemaInfo } from './schema-info';

/** A member's field holds one of `values`, or if `negated` none of them. Null among them stands for no value. */
export interface MemberCondition {
  /** Of the first target that has it. */
  readonly field: FieldInfo;
  readonly negated: boolean;
  /** Cast to the field's type. */
  readonly values: readonly unknown[];
}

function castValue(where: string, { name, type }: FieldInfo, value: unknown): unknown {
  if (value === null) return null;
  if (value === undefined) throw definitionError(where, `where has undefined for ${name}. Null matches no value.`);
  const plainType = type.base ?? type;
  if (!(plainType.dump(value) instanceof Invalid)) return value;
  const cast = plainType.cast(value);
  if (cast instanceof Invalid) throw definitionError(where, `where has a value for ${name} that ${cast.message}.`);
  return cast;
}

function conditionOn(where: string, field: FieldInfo, wanted: unknown): MemberCondition {
  const entries = isPlainObject(wanted) ? Object.entries(wanted) : [];
  const [test, operand] = entries.length === 1 ? entries[0]! : [];
  const values = test === 'in' ? operand : [test === 'not' ? operand : wanted];
  if (!Array.isArray(values)) throw definitionError(where, `where needs a list in { in } for ${field.name}.`);
  return { field, negated: test === 'not', values: values.map((value) => castValue(where, field, value)) };
}

export function resolveConditions(
  where: string,
  filter: RelationFilter | undefined,
  targets: readonly SchemaInfo[],
): MemberCondition[] {
  if (filter === undefined) return [];
  if (!isPlainObject(filter)) throw definitionError(where, "where must be an object, as in { status: 'open' }.");
  return Object.entries(filter).map(([name, wanted]) => {
    const field = targets.map((target) => target.fields.get(name)).find((it) => it && !it.virtual);
    if (field) return conditionOn(where, field, wanted);
    const classes = targets.map((target) => target.name).join(' or ');
    throw definitionError(where, `where names ${JSON.stringify(name)}, which is no stored field of ${classes}.`);
  });
}
