import type { FieldKey, Item, RelationKey, ZodSchema } from 'arango-ecto/schema';
import type { KeyHolding, MemberKey } from '../shapes';
import {
  addError,
  type ErrorDetails,
  validateAllWith,
  validateChange,
  validateFieldWith,
  type Verdict,
} from '../validations/custom';
import { type LengthOptions, validateLength } from '../validations/length';
import { validateFormat, validateMembership } from '../validations/membership';
import { type NumberOptions, validateNumber } from '../validations/number';
import {
  type ConfirmationOptions,
  validateAcceptance,
  validateConfirmation,
  validateRequired,
} from '../validations/presence';
import type { MessageOption } from '../validations/rule';
import { ChangingMethods } from './changing';

type Choices<V> = readonly V[] | ReadonlySet<V>;

/** The methods of `Changeset` that add errors. Unless it says otherwise, each looks only at a change that is not null. */
export abstract class ValidatingMethods<T> extends ChangingMethods<T> {
  /**
   * Adds an error at a field, a dotted path or `$root`.
   *
   * @example
   * changeset.addError('tags', 'may have %{count} at most', { rule: 'quota', params: { count: 5 } });
   */
  addError(path: (MemberKey<T> & string) | '$root' | (string & {}), message: string, details: ErrorDetails = {}): this {
    return this.withState(addError(this.state, path, message, details));
  }

  /** Each field, changed or not, must be neither null nor blank text. */
  validateRequired(fields: FieldKey<T> | readonly FieldKey<T>[], options: MessageOption = {}): this {
    return this.withState(validateRequired(this.state, [fields].flat() as string[], options));
  }

  /** Bounds the characters of a text, or the entries of a list, map or relation. */
  validateLength(name: KeyHolding<T, string | object> | RelationKey<T>, options: LengthOptions): this {
    return this.withState(validateLength(this.state, name as string, options));
  }

  /** The text must match. */
  validateFormat(field: KeyHolding<T, string>, format: RegExp, options: MessageOption = {}): this {
    return this.withState(validateFormat(this.state, field as string, format, options));
  }

  /**
   * Bounds a number, a big integer or a decimal, exactly.
   *
   * @example
   * changeset.validateNumber('age', { greaterThanOrEqualTo: 0, lessThan: 150 });
   */
  validateNumber(field: KeyHolding<T, number | bigint | string | object>, options: NumberOptions): this {
    return this.withState(validateNumber(this.state, field as string, options));
  }

  /** The value must be one of these. */
  validateInclusion<K extends FieldKey<T>>(
    field: K,
    values: Choices<NonNullable<T[K]>>,
    options: MessageOption = {},
  ): this {
    return this.withState(validateMembership(this.state, 'inclusion', field as string, values, options));
  }

  /** The value must be none of these. */
  validateExclusion<K extends FieldKey<T>>(
    field: K,
    values: Choices<NonNullable<T[K]>>,
    options: MessageOption = {},
  ): this {
    return this.withState(validateMembership(this.state, 'exclusion', field as string, values, options));
  }

  /** Every entry of the list must be one of these. */
  validateSubset<K extends KeyHolding<T, readonly unknown[]>>(
    field: K,
    values: Choices<Item<T[K]>>,
    options: MessageOption = {},
  ): this {
    return this.withState(validateMembership(this.state, 'subset', field as string, values, options));
  }

  /** The param, which needs no field, must say yes. */
  validateAcceptance(param: string, options: MessageOption = {}): this {
    return this.withState(validateAcceptance(this.state, param, options));
  }

  /** A param such as `passwordConfirmation`, if it is there, must equal the param `password`. */
  validateConfirmation(field: FieldKey<T>, options: ConfirmationOptions = {}): this {
    return this.withState(validateConfirmation(this.state, field as string, options));
  }

  /**
   * Checks a change with a function of your own.
   *
   * @example
   * changeset.validateChange('startsAt', (date) => (date < new Date() ? 'is in the past' : undefined));
   */
  validateChange<K extends MemberKey<T>>(name: K, validator: (value: NonNullable<T[K]>) => Verdict): this {
    return this.withState(validateChange(this.state, name as string, validator));
  }

  /** Checks a change with a zod schema. The schema's output is not used. */
  validateWith(field: FieldKey<T>, schema: ZodSchema, options?: MessageOption): this;
  /** Checks all fields together, changed or not, with a zod schema. */
  validateWith(schema: ZodSchema): this;
  validateWith(first: FieldKey<T> | ZodSchema, schema?: ZodSchema, options: MessageOption = {}): this {
    if (typeof first !== 'string') return this.withState(validateAllWith(this.state, first as ZodSchema));
    return this.withState(validateFieldWith(this.state, first, schema!, options));
  }
}
