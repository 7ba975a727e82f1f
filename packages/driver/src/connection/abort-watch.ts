const watchersBySignal = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `onAbort` when the signal fires, until the returned function is called.
 * A signal gets one listener however many calls share it, since Node warns of a leak beyond ten.
 */
export function watchAbort(signal: AbortSignal, onAbort: () => void): () => void {
  const watchers = watchersBySignal.get(signal) ?? new Set();
  if (watchers.size === 0) {
    watchersBySignal.set(signal, watchers);
    signal.addEventListener('abort', notifyWatchers);
  }
  watchers.add(onAbort);
  return () => {
    if (watchers.delete(onAbort) && watchers.size === 0) signal.removeEventListener('abort', notifyWatchers);
  };
}

function notifyWatchers(this: AbortSignal): void {
  for (const onAbort of watchersBySignal.get(this) ?? []) onAbort();
}
