import type { Class } from '../shapes';
import type { TypeSpec, ValueOf } from '../types/resolve';
import { memberDecorator } from './declarations';
import { refuseUncalledOnMember } from './parentheses';

/** Fits a property of type `V` under both decorator dialects, and no other property. */
export interface FieldDecorator<V> {
  <K extends string>(target: { [P in K]?: V | null }, key: K): void;
  <This, Value extends V | null | undefined>(value: undefined, context: ClassFieldDecoratorContext<This, Value>): void;
}

/** How a field is named in storage and shown outside. */
export interface StorageOptions {
  /** The attribute's name in storage: one literal name, whatever characters it holds. */
  source?: string;
  /** Never show the value in errors, logs, events or `inspect`. */
  redact?: boolean;
  /** Leave the field out of `JSON.stringify` and `instanceToPlain`. */
  hidden?: boolean;
}

export interface FieldOptions<V> extends StorageOptions {
  /** Stored when an insert gives no value, and loaded when the attribute is missing. */
  default?: V | (() => V);
  /** Called on insert if the field has no value. */
  autogenerate?: () => V;
  /** Cast and validated, but never stored. */
  virtual?: boolean;
}

export interface FieldMember {
  is: 'field';
  options: FieldOptions<unknown>;
  /** Undefined for an embed, and for a bare `@Field()` whose type the compiler did not emit. */
  spec?: unknown;
  embed?: { target: () => Class; many: boolean };
  timestamp?: 'inserted' | 'updated';
}

const EMITTED_TYPES = new Map<unknown, TypeSpec>([
  [String, 'string'],
  [Number, 'float'],
  [Boolean, 'boolean'],
  [Date, 'datetime'],
]);

/**
 * Declares a stored field. Without a type it takes string, number, boolean or Date from the property, which needs
 * `experimentalDecorators` and `emitDecoratorMetadata`.
 *
 * @example
 * class User extends Doc {
 *   @Field('string', { source: 'first_name' }) name!: string;
 *   @Field(['string'], { default: () => [] }) tags!: string[];
 *   @Field(z.email()) email!: string | null;
 * }
 */
export function Field<const S extends TypeSpec>(
  type: S,
  options?: FieldOptions<NoInfer<ValueOf<S>>>,
): FieldDecorator<ValueOf<S>>;
export function Field(options?: FieldOptions<unknown>): FieldDecorator<string | number | boolean | Date>;
export function Field(first?: TypeSpec | FieldOptions<unknown>, second?: FieldOptions<unknown>): unknown {
  refuseUncalledOnMember(first, second);
  const isBare = first === undefined || (first?.constructor === Object && !('kind' in (first as object)) && !second);
  if (!isBare) return memberDecorator(() => ({ is: 'field', spec: first, options: second ?? {} }));
  // The compiler's helper records types only if this is loaded by the time this call returns.
  require('reflect-metadata');
  const { getMetadata } = Reflect as unknown as { getMetadata(key: string, target: object, name: string): unknown };
  return memberDecorator((prototype, name) => ({
    is: 'field',
    spec: prototype && EMITTED_TYPES.get(getMetadata('design:type', prototype, name)),
    options: (first as FieldOptions<unknown> | undefined) ?? second ?? {},
  }));
}

function timestamp(kind: 'inserted' | 'updated', options: StorageOptions, key: unknown): FieldDecorator<Date> {
  refuseUncalledOnMember(options, key);
  return memberDecorator(() => ({ is: 'field', spec: 'datetime', options, timestamp: kind }));
}

/** A datetime that is set when the document is inserted. */
export function InsertedAt(options?: StorageOptions): FieldDecorator<Date>;
export function InsertedAt(options: StorageOptions = {}, key?: unknown): FieldDecorator<Date> {
  return timestamp('inserted', options, key);
}

/** A datetime that is set when the document is inserted, and whenever a changeset updates it. */
export function UpdatedAt(options?: StorageOptions): FieldDecorator<Date>;
export function UpdatedAt(options: StorageOptions = {}, key?: unknown): FieldDecorator<Date> {
  return timestamp('updated', options, key);
}

/**
 * An object of another class, stored inside the document.
 *
 * @example
 * class User extends Doc {
 *   @EmbedsOne(() => Address) address!: Address | null;
 * }
 */
export function EmbedsOne<C extends Class>(
  target: () => C,
  options: StorageOptions = {},
): FieldDecorator<InstanceType<C>> {
  refuseUncalledOnMember(target, options);
  return memberDecorator(() => ({ is: 'field', embed: { target, many: false }, options }));
}

/** A list of objects of another class, stored inside the document. It is empty by default. */
export function EmbedsMany<C extends Class>(
  target: () => C,
  options: StorageOptions = {},
): FieldDecorator<InstanceType<C>[]> {
  refuseUncalledOnMember(target, options);
  return memberDecorator(() => ({
    is: 'field',
    embed: { target, many: true },
    options: { default: () => [], ...options },
  }));
}
