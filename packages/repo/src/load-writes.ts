let writes: typeof import('./writes') | undefined;

/** Writes and transactions are loaded by the first of them, so that a process starts sooner. */
export function loadWrites(): typeof import('./writes') {
  return (writes ??= require('./writes') as typeof import('./writes'));
}
