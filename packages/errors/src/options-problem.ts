import { didYouMean } from './did-you-mean';

/** Why these are not options with only the known names, or undefined if they are. */
export function optionsProblem(options: unknown, known: readonly string[]): string | undefined {
  if (typeof options !== 'object' || options === null) return 'its options must be an object.';
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return undefined;
  return `there is no option ${JSON.stringify(unknown)}. ${didYouMean(unknown, known)}`;
}
