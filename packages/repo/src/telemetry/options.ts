import { didYouMean } from 'arango-ecto/errors';
import { argumentError } from '../errors';

export type Rule = readonly [expected: string, test: (value: unknown) => boolean];

export const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];

export function checkOptions<Options>(call: string, options: Options, rules: Record<keyof Options, Rule>): void {
  if (typeof options !== 'object' || options === null) throw argumentError(call, 'its options must be an object.');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw argumentError(call, `there is no option ${JSON.stringify(name)}. ${didYouMean(name, Object.keys(rules))}`);
    }
    const [expected, test] = rules[name as keyof Options];
    if (value !== undefined && !test(value)) throw argumentError(call, `${name} must be ${expected}.`);
  }
}
