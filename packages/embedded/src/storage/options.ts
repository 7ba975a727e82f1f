import { badParameter } from '../errors';
import { getAttribute, isObject, type Value, type ValueObject } from '../values';

interface OptionTypes {
  boolean: boolean;
  number: number;
  string: string;
  object: ValueObject;
  array: Value[];
  'array of strings': string[];
}

const TESTS: Record<keyof OptionTypes, (value: Value) => boolean> = {
  boolean: (value) => typeof value === 'boolean',
  number: (value) => typeof value === 'number',
  string: (value) => typeof value === 'string',
  object: isObject,
  array: Array.isArray,
  'array of strings': (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
};

/** An attribute of a definition or a request body: undefined if missing or null, and error 10 if of another type. */
export function option<Type extends keyof OptionTypes>(
  source: Value | undefined,
  name: string,
  type: Type,
): OptionTypes[Type] | undefined {
  const value = getAttribute(source, name);
  if (value === null) return undefined;
  if (!TESTS[type](value)) throw badParameter(`invalid value for attribute '${name}': expecting ${type}`);
  return value as OptionTypes[Type];
}

/** As `option`, for a string that must be one of a few. */
export function choice<const Choice extends string>(
  source: Value | undefined,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = option(source, name, 'string') as Choice | undefined;
  if (value === undefined || choices.includes(value)) return value;
  throw badParameter(`invalid value for attribute '${name}': expecting one of ${choices.join(', ')}`);
}
