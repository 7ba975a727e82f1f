import { AsyncResource } from 'node:async_hooks';
import { channel } from 'node:diagnostics_channel';
import type { Statement } from 'arango-ecto/query';
import { REDACTED } from 'arango-ecto/schema';

/**
 * What the diagnostics channel `arango-ecto:query` carries once a call to the server has ended.
 *
 * @example
 * subscribe('arango-ecto:query', (message) => console.log((message as QueryEvent).duration));
 */
export interface QueryEvent {
  /** `query` is any AQL, `get` to `remove` use the document API, and `define` is dynamic mode at work. */
  operation: 'query' | 'explain' | 'get' | 'insert' | 'update' | 'remove' | 'begin' | 'commit' | 'abort' | 'define';
  database: string;
  /** For a query, the first collection or view that it names. */
  collection?: string;
  query?: string;
  /** Without the values of `redact` fields. */
  bindVars?: Record<string, unknown>;
  /** Milliseconds since the epoch. */
  startTime: number;
  /** Milliseconds. For a stream, until its last row was taken. */
  duration: number;
  /** The rows that came back, or the documents that were written. */
  rowCount?: number;
  error?: unknown;
}

/** The collection that a call is about, or its AQL. */
export type EventSubject = string | Statement | undefined;

export const queryChannel = channel('arango-ecto:query');

function describe(subject: EventSubject): Pick<QueryEvent, 'collection' | 'query' | 'bindVars'> {
  if (typeof subject !== 'object') return { collection: subject };
  const { query, secrets = [] } = subject;
  const bindVars = { ...subject.bindVars };
  for (const name of secrets) bindVars[name] = REDACTED;
  const source = Object.keys(bindVars).find((name) => name.startsWith('@'));
  return { collection: source && (bindVars[source] as string), query, bindVars };
}

/** Starts the clock, and gives the function that publishes the event in the async context that is current now. */
export function startEvent(
  operation: QueryEvent['operation'],
  database: string,
  subject: EventSubject,
): (outcome: Pick<QueryEvent, 'rowCount' | 'error'>) => void {
  const startTime = Date.now();
  const started = performance.now();
  const context = new AsyncResource('arango-ecto.query');
  return (outcome) => {
    const duration = performance.now() - started;
    const event: QueryEvent = { operation, database, ...describe(subject), startTime, duration, ...outcome };
    context.runInAsyncScope(() => queryChannel.publish(event));
  };
}

/** Makes a call, and publishes its event if anyone listens. */
export function observe<T>(
  operation: QueryEvent['operation'],
  database: string,
  subject: EventSubject,
  call: () => Promise<T>,
  summarize?: (result: T) => Pick<QueryEvent, 'rowCount' | 'error'>,
): Promise<T> {
  if (!queryChannel.hasSubscribers) return call();
  const publish = startEvent(operation, database, subject);
  return call().then(
    (result) => {
      publish(summarize?.(result) ?? {});
      return result;
    },
    (error: unknown) => {
      publish({ error });
      throw error;
    },
  );
}
