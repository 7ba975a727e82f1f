const MAX_LISTED = 20;

/** A sentence for an error about an unknown name: the likely intended one, or else the choices. */
export function didYouMean(given: string, known: Iterable<string>): string {
  const names = [...known];
  const close = closeName(given, names);
  if (close !== undefined) return `Did you mean ${JSON.stringify(close)}?`;
  if (names.length === 0) return 'There are none.';
  return `Choose from: ${names.slice(0, MAX_LISTED).join(', ')}${names.length > MAX_LISTED ? ', …' : '.'}`;
}

/** The problem with a key that is almost one of `own`, for a layer that passes all other options on. */
export function findSlip(options: object, own: readonly string[]): string | undefined {
  const slip = Object.keys(options).find((key) => !own.includes(key) && closeName(key, own) !== undefined);
  return slip && `there is no option ${JSON.stringify(slip)}. ${didYouMean(slip, own)}`;
}

function closeName(given: string, names: readonly string[]): string | undefined {
  return names.find((name) => isSlip(given.toLowerCase(), name.toLowerCase()));
}

/** True if the texts differ by at most one added, missing, wrong or swapped character. */
function isSlip(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restsMatch = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && restsMatch(2, 2);
  return restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1) || swapped;
}
