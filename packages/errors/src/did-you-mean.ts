const MAX_LISTED = 20;

/** A sentence for an error about an unknown name: the likely intended one, or else the choices. */
export function didYouMean(given: string, known: Iterable<string>): string {
  const names = [...known];
  const close = names.find((name) => isSlip(given.toLowerCase(), name.toLowerCase()));
  if (close !== undefined) return `Did you mean ${JSON.stringify(close)}?`;
  if (names.length === 0) return 'There are none.';
  return `Choose from: ${names.slice(0, MAX_LISTED).join(', ')}${names.length > MAX_LISTED ? ', …' : '.'}`;
}

/** True if the texts differ by at most one added, missing, wrong or swapped character. */
function isSlip(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restsMatch = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && restsMatch(2, 2);
  return restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1) || swapped;
}
