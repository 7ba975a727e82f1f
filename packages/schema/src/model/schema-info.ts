import { lineage } from '../decorators/declarations';
import type { CollectionDeclaration } from '../decorators/schemas';
import { Doc, Edge } from '../documents/doc';
import { definitionError, SchemaError } from '../errors';
import type { Class } from '../shapes';
import { orNull } from '../types/lists';
import { type FieldInfo, resolveFields } from './fields';
import { type IndexInfo, resolveIndexes } from './indexes';
import { type RelationInfo, resolveRelations, resolveTargets } from './relations';
import { suggestMember } from './suggestions';

/** All that is known about a class. What involves other classes is resolved on first use, as they may come later. */
export class SchemaInfo<T extends object = object> {
  readonly class: Class<T>;
  readonly name: string;
  /** `embedded` is any class without a collection: an embed or a form. */
  readonly kind: 'document' | 'edge' | 'embedded';
  readonly fields: ReadonlyMap<string, FieldInfo>;
  readonly fieldList: readonly FieldInfo[];
  /** The fields that a write sends: not the virtual ones, nor `_id` and `_rev`. */
  readonly writableFields: readonly FieldInfo[];
  readonly declaration: CollectionDeclaration | undefined;
  #relations?: ReadonlyMap<string, RelationInfo>;
  #indexes?: readonly IndexInfo[];
  #ends?: { from: readonly SchemaInfo[]; to: readonly SchemaInfo[] };
  #hasInitializers?: boolean;

  constructor(target: Class<T>) {
    this.class = target;
    this.name = target.name;
    this.declaration = lineage(target).findLast((it) => it.collection)?.collection;
    this.kind = !this.declaration ? 'embedded' : target.prototype instanceof Edge ? 'edge' : 'document';
    this.fields = resolveFields(target);
    this.fieldList = [...this.fields.values()];
    this.writableFields = this.fieldList.filter((field) => !field.virtual && !field.readOnly);
  }

  /** Throws for a class that has none. */
  get collection(): string {
    if (this.declaration) return this.declaration.name;
    throw definitionError(this.name, "it has no collection. Let it extend Doc, and add @Schema('name').");
  }

  /** An edge class has `from` and `to` among them. */
  get relations(): ReadonlyMap<string, RelationInfo> {
    return (this.#relations ??= resolveRelations(this));
  }

  get indexes(): readonly IndexInfo[] {
    return (this.#indexes ??= resolveIndexes(this));
  }

  /** For an edge class, the classes that it may join. */
  get ends(): { from: readonly SchemaInfo[]; to: readonly SchemaInfo[] } | undefined {
    const ends = this.declaration?.ends;
    if (!ends) return undefined;
    return (this.#ends ??= {
      from: resolveTargets(ends.from, `${this.name}.from`),
      to: resolveTargets(ends.to, `${this.name}.to`),
    });
  }

  /** True if the constructor gives some field a value, as `karma = 0` does. Such a value acts as a default. */
  get hasInitializers(): boolean {
    return (this.#hasInitializers ??= Object.entries(new this.class()).some(
      ([name, value]) => value !== undefined && this.fields.has(name),
    ));
  }

  /** The JSON Schema of the stored attributes. It allows others, and null everywhere. */
  get rule(): { type: 'object'; properties: Record<string, Record<string, unknown>> } {
    // The server hides the system attributes from its validation.
    const visible = this.writableFields.filter((it) => this.kind === 'embedded' || !/^_(key|from|to)$/.test(it.source));
    return { type: 'object', properties: Object.fromEntries(visible.map((it) => [it.source, orNull(it.type.rule)])) };
  }

  /** Throws, with a suggestion, if there is no such field. */
  field(name: string): FieldInfo {
    const field = this.fields.get(name);
    if (field) return field;
    const advice = this.relations.has(name) ? 'It is a relation.' : suggestMember(String(name), this.fields.keys());
    throw new SchemaError('unknown_field', `${this.name} has no field ${JSON.stringify(name)}. ${advice}`);
  }

  /** Throws, with a suggestion, if there is no such relation. */
  relation(name: string): RelationInfo {
    const relation = this.relations.get(name);
    if (relation) return relation;
    const advice = this.fields.has(name) ? 'It is a field.' : suggestMember(String(name), this.relations.keys());
    throw new SchemaError('unknown_field', `${this.name} has no relation ${JSON.stringify(name)}. ${advice}`);
  }
}

const described = new WeakMap<Class, SchemaInfo>();

/** Describes a class, once. `where` names the place that referred to it, for the error if it is no schema. */
export function schemaOf<T extends object>(target: Class<T>, where?: string): SchemaInfo<T> {
  let schema = described.get(target) as SchemaInfo<T> | undefined;
  if (schema) return schema;
  if (typeof target !== 'function') {
    const given =
      target === undefined ? 'undefined, which an import cycle can cause' : `a value of type ${typeof target}`;
    throw definitionError(where ?? 'A schema is needed', `expected a class, but got ${given}.`);
  }
  const declarations = lineage(target);
  const other = declarations.some((it) => it.view) ? 'view' : declarations.some((it) => it.graph) && 'graph';
  if (other || (declarations.length === 0 && !(target.prototype instanceof Doc))) {
    const problem = other ? `is a ${other}, not a schema` : 'is no schema: none of its properties has @Field';
    throw definitionError(where ?? 'A schema is needed', `${target.name || 'the class'} ${problem}.`);
  }
  described.set(target, (schema = new SchemaInfo(target)));
  return schema;
}
