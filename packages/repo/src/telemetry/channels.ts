import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { FailoverMessage, RetryMessage } from 'arango-ecto/driver';
import type { QueryEvent } from '../session/events';

/** A running listener. `using` stops it too. */
export interface Subscription extends Disposable {
  stop(): void;
}

interface Messages {
  query: QueryEvent;
  retry: RetryMessage;
  failover: FailoverMessage;
}

type Listeners = { [Name in keyof Messages]: (message: Messages[Name]) => unknown };

/** Node would turn a listener's failure into an uncaught exception. Here the first one becomes a warning. */
export function listen(call: string, listeners: Listeners): Subscription {
  let hasWarned = false;
  function warn(error: unknown): void {
    if (hasWarned) return;
    hasWarned = true;
    process.emitWarning(`${call} could not record an event, and will not say so again: ${messageOf(error)}`);
  }

  const stops = Object.entries(listeners).map(([name, listener]) => {
    async function guarded(message: unknown): Promise<void> {
      try {
        await listener(message as never);
      } catch (error) {
        warn(error);
      }
    }
    subscribe(`arango-ecto:${name}`, guarded);
    return () => unsubscribe(`arango-ecto:${name}`, guarded);
  });
  const stop = (): void => stops.forEach((stopOne) => stopOne());
  return { stop, [Symbol.dispose]: stop };
}

export function messageOf(error: unknown): string {
  return String((error as Partial<Error> | undefined)?.message ?? error);
}
