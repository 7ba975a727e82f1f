// The main entry loads this file alone. The rest comes with the first call.
import type { Subscription } from './channels';
import type { LogOptions } from './logger';
import type { TraceOptions } from './tracing';

export type { Subscription } from './channels';
export type { LogEntry, LogLevel, LogOptions } from './logger';
export type { TraceOptions } from './tracing';

/**
 * Logs each call that any repo in the process makes, with its time, and each retry and failover.
 *
 * @example
 * const logging = logQueries({ level: 'warn', slowThreshold: 100 });
 * logging.stop();
 */
export function logQueries(options: LogOptions = {}): Subscription {
  return (require('./logger') as typeof import('./logger')).startLogging(options);
}

/**
 * Records an OpenTelemetry span for each call that any repo in the process makes, under the span that was active
 * where the call was made. It needs the package `@opentelemetry/api`.
 *
 * @example
 * sdk.start();
 * traceQueries({ requireParent: true });
 */
export function traceQueries(options: TraceOptions = {}): Subscription {
  return (require('./tracing') as typeof import('./tracing')).startTracing(options);
}
