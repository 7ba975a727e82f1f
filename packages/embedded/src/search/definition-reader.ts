import { badParameter, type ArangoError } from '../errors';
import { getAttribute, hasAttribute, isObject, type Value, type ValueObject } from '../values';

/** Reads the attributes of a definition. One of the wrong type, or missing without a fallback, is error 10. */
export class DefinitionReader {
  readonly source: ValueObject;

  /** @param subject What is being defined, for messages. */
  constructor(
    source: Value | undefined,
    readonly subject: string,
  ) {
    if (!isObject(source)) throw badParameter(`invalid ${subject}: expected an object`);
    this.source = source;
  }

  has(name: string): boolean {
    return hasAttribute(this.source, name);
  }

  get(name: string): Value {
    return getAttribute(this.source, name);
  }

  refuse(name: string, expected: string): ArangoError {
    return badParameter(`invalid ${this.subject}: attribute '${name}' must be ${expected}`);
  }

  string(name: string, fallback?: string): string {
    return this.#read(name, fallback, 'a string', (value) => typeof value === 'string');
  }

  boolean(name: string, fallback?: boolean): boolean {
    return this.#read(name, fallback, 'a boolean', (value) => typeof value === 'boolean');
  }

  integer(name: string, fallback?: number, min = 0, max = Infinity): number {
    const expected = max === Infinity ? `an integer of at least ${min}` : `an integer from ${min} to ${max}`;
    const fits = (value: Value): boolean => Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
    return this.#read(name, fallback, expected, fits);
  }

  fraction(name: string, fallback?: number): number {
    const fits = (value: Value): boolean => typeof value === 'number' && value >= 0 && value <= 1;
    return this.#read(name, fallback, 'a number from 0 to 1', fits);
  }

  choice<const Choice extends string>(name: string, choices: readonly Choice[], fallback?: NoInfer<Choice>): Choice {
    const fits = (value: Value): boolean => choices.some((choice) => choice === value);
    return this.#read(name, fallback, `one of "${choices.join('", "')}"`, fits);
  }

  array(name: string, fallback?: Value[]): Value[] {
    return this.#read(name, fallback, 'an array', Array.isArray);
  }

  strings(name: string, fallback?: string[]): string[] {
    const fits = (value: Value): boolean => Array.isArray(value) && value.every((item) => typeof item === 'string');
    return this.#read(name, fallback, 'an array of strings', fits);
  }

  /** A reader of an attribute that is an object. */
  object(name: string, fallback?: ValueObject): DefinitionReader {
    return this.child(this.#read(name, fallback, 'an object', isObject), name);
  }

  /** A reader of an object found anywhere below this one. */
  child(source: Value, name: string): DefinitionReader {
    return new DefinitionReader(source, `${this.subject}, in '${name}'`);
  }

  /** Those of the named switches that are on, since the server leaves out the others. */
  switchesOn(...names: string[]): ValueObject {
    return Object.fromEntries(names.filter((name) => this.boolean(name, false)).map((name) => [name, true]));
  }

  #read<Result>(name: string, fallback: Result | undefined, expected: string, fits: (value: Value) => boolean): Result {
    if (!this.has(name) && fallback !== undefined) return fallback;
    const value = this.get(name);
    if (!fits(value)) throw this.refuse(name, expected);
    return value as Result;
  }
}
