import { optionsProblem } from 'arango-ecto/errors';
import { argumentError } from '../errors';

export type Rule = readonly [expected: string, test: (value: unknown) => boolean];

export const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];

export function checkOptions<Options>(call: string, options: Options, rules: Record<keyof Options, Rule>): void {
  const problem = optionsProblem(options, Object.keys(rules));
  if (problem) throw argumentError(call, problem);
  for (const [name, value] of Object.entries(options as object)) {
    const [expected, test] = rules[name as keyof Options];
    if (value !== undefined && !test(value)) throw argumentError(call, `${name} must be ${expected}.`);
  }
}
