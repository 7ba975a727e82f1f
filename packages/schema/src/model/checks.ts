// Small checks that every part of a definition shares.
import { didYouMean, optionsProblem } from 'arango-ecto/errors';
import { definitionError } from '../errors';

/** Refuses an option that would otherwise be ignored in silence. */
export function checkOptions(where: string, options: object, known: readonly string[]): void {
  const problem = optionsProblem(options, known);
  if (problem) throw definitionError(where, problem);
}

/** The chosen value of an option, or the first choice if it is left out. */
export function checkChoice<const C extends string>(
  where: string,
  option: string,
  value: unknown,
  choices: readonly [C, ...C[]],
): C {
  if (value === undefined) return choices[0];
  if (choices.includes(value as C)) return value as C;
  throw definitionError(where, `${option} cannot be ${JSON.stringify(value)}. ${didYouMean(String(value), choices)}`);
}

/** True for a class, as against a function that gives one. */
export function isClassItself(value: object): boolean {
  return /^class\b/.test(Function.prototype.toString.call(value));
}

/** Calls a function such as `() => Post`. */
export function callThunk(thunk: unknown, where: string): unknown {
  if (typeof thunk !== 'function' || isClassItself(thunk)) {
    throw definitionError(where, 'give the other class through a function, as in () => Post.');
  }
  try {
    return thunk();
  } catch (cause) {
    throw definitionError(where, 'the other class is not defined yet. Use this one after both have loaded.', cause);
  }
}

/** Leaves out what is undefined, so that definitions compare and print cleanly. */
export function defined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}
