import { badParameter, type ArangoError } from '../../errors';
import { typeName, type Value } from '../../values';
import type { FuzzyTarget } from '../matching/selectors';

const DEFAULT_MAX_TERMS = 64;

/** The evaluated arguments of a search function. Unlike elsewhere in AQL, a wrong type is error 10. */
export class Arguments {
  /** @param firstPosition The position of `values[0]` in the call as it was written, for messages. */
  constructor(
    readonly functionName: string,
    readonly values: readonly Value[],
    readonly firstPosition = 1,
  ) {}

  refuse(reason: string): ArangoError {
    return badParameter(`'${this.functionName}' AQL function: ${reason}`);
  }

  /** Throws unless there are from `min` to `max` values. */
  expectCount(min: number, max: number = min): this {
    if (this.values.length >= min && this.values.length <= max) return this;
    const [least, most] = [min, max].map((count) => count + this.firstPosition - 1);
    throw this.refuse(`Invalid number of arguments passed (expected >= ${least} and <= ${most})`);
  }

  string(index: number, fallback?: string): string {
    return this.#read(index, fallback, 'string');
  }

  number(index: number, fallback?: number): number {
    return this.#read(index, fallback, 'number');
  }

  boolean(index: number, fallback?: boolean): boolean {
    return this.#read(index, fallback, 'bool');
  }

  /** A number that is not negative, without its fraction. */
  count(index: number, fallback?: number): number {
    const count = Math.trunc(this.number(index, fallback));
    if (count < 0) throw this.refuse(`argument at position '${index + this.firstPosition}' must not be negative`);
    return count;
  }

  /** `target, distance, transpositions, maxTerms, prefix`, as `LEVENSHTEIN_MATCH` takes them after its path. */
  fuzzyTarget(): FuzzyTarget {
    this.expectCount(2, 5);
    return {
      target: this.string(0),
      distance: this.count(1),
      transpositions: this.boolean(2, true),
      maxTerms: this.count(3, DEFAULT_MAX_TERMS),
      prefix: this.string(4, ''),
    };
  }

  #read<Result extends Value>(index: number, fallback: Result | undefined, expected: string): Result {
    const value = index < this.values.length ? this.values[index] : fallback;
    if (value !== undefined && typeName(value) === expected) return value as Result;
    const position = index + this.firstPosition;
    throw this.refuse(
      `argument at position '${position}' has invalid type '${typeName(value ?? null)}' ('${expected}' expected)`,
    );
  }
}
