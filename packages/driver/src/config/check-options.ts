import { isRecord } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string' && value !== '';
const isPositiveInteger: Test = (value) => Number.isSafeInteger(value) && (value as number) > 0;
const isLogin: Test = (value) =>
  isRecord(value) &&
  Object.entries(value).every(([key, part]) => (key === 'username' || key === 'password') && typeof part === 'string');

/** Everyday options that are plainly right skip the full check, because loading zod costs as much as undici. */
const EVERYDAY = new Map<string, Test>([
  ['endpoints', (value) => isText(value) || (Array.isArray(value) && value.length > 0 && value.every(isText))],
  ['database', isText],
  ['auth', (value) => value === false || isLogin(value)],
  ['poolSize', isPositiveInteger],
  ['timeout', isPositiveInteger],
]);

/** Throws `invalid_options`, naming every mistake. */
export function checkOptions(options: unknown): void {
  const isPlainlyRight = ([name, value]: [string, unknown]): boolean =>
    value === undefined || (EVERYDAY.get(name)?.(value) ?? false);
  if (isRecord(options) && Object.entries(options).every(isPlainlyRight)) return;

  const { findMistakes } = require('./options-schema') as typeof import('./options-schema');
  const mistakes = findMistakes(options);
  if (mistakes.length > 0) {
    throw new DriverError('invalid_options', `The connection options are not valid.\n- ${mistakes.join('\n- ')}`);
  }
}
