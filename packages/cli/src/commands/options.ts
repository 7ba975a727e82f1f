// What the definitions of several commands share.
import { InvalidArgumentError } from 'commander';

/** The end of a command's help. Each example is the arguments, and what they do. */
export function examples(...rows: [args: string, effect: string][]): string {
  const width = Math.max(...rows.map(([args]) => args.length));
  return `\nExamples:\n${rows.map(([args, effect]) => `  arango-ecto ${args.padEnd(width)}  # ${effect}`).join('\n')}`;
}

/** A parser for a flag that takes a whole number. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

/** An unset shell variable gives empty text, which must not pass for a value that was left out. */
export function notEmpty(text: string): string {
  if (text.trim() !== '') return text;
  throw new InvalidArgumentError('It must not be empty.');
}
