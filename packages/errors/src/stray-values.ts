import { types } from 'node:util';

/** True for a promise, which the caller is about to refuse. Its own failure then no longer ends the process. */
export function abandonPromise(given: unknown): boolean {
  if (!types.isPromise(given)) return false;
  given.catch(() => undefined);
  return true;
}

/** The problem with a value that was passed one step too early: not awaited, or not taken out of its result. */
export function strayValueProblem(given: unknown): string | undefined {
  if (abandonPromise(given)) return 'it was given a promise. Await it first.';
  if (!isWriteResult(given)) return undefined;
  return 'it was given the result of a write. Check `ok` and pass its `value`, or use the OrThrow form of the write.';
}

/** Plain values may have fields named `ok` and `value` too, so what they hold decides. */
function isWriteResult(given: unknown): boolean {
  if (typeof given !== 'object' || given === null || !('ok' in given)) return false;
  const { value, changeset } = given as { value?: { _rev?: unknown }; changeset?: { addError?: unknown } };
  return typeof value?._rev === 'string' || typeof changeset?.addError === 'function';
}
