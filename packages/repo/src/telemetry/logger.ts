import type { FailoverMessage, RetryMessage } from 'arango-ecto/driver';
import type { QueryEvent } from '../session/events';
import { listen, type Subscription } from './channels';
import { failoverLine, queryLine, retryLine } from './format';
import { checkOptions, FLAG } from './options';

/** A call that fails is an `error`; a slow call, a retry and a failover are `warn`; the rest is `debug`. */
export type LogLevel = 'debug' | 'warn' | 'error';

/** One thing to log: as a line of text, and as data for a structured logger. */
export type LogEntry = { level: LogLevel; message: string } & (
  | { kind: 'query'; event: QueryEvent; slow: boolean }
  | { kind: 'retry'; event: RetryMessage }
  | { kind: 'failover'; event: FailoverMessage }
);

/** The options of `logQueries`. */
export interface LogOptions {
  /** The least level that is logged. `debug` by default. */
  level?: LogLevel;
  /** The milliseconds from which a call is slow. 500 by default. */
  slowThreshold?: number;
  /** False leaves out all bind values, and not just those of `redact` fields. */
  bindVars?: boolean;
  /** Takes each entry. By default its message goes to the console. */
  write?: (entry: LogEntry) => void;
}

const LEVELS: readonly unknown[] = ['debug', 'warn', 'error'] satisfies LogLevel[];

const toConsole = ({ level, message }: LogEntry): void => console[level](`[arango-ecto] ${message}`);

export function startLogging(options: LogOptions): Subscription {
  checkOptions('logQueries', options, {
    level: ['"debug", "warn" or "error"', (level) => LEVELS.includes(level)],
    slowThreshold: ['a number of milliseconds, 0 or more', (time) => typeof time === 'number' && time >= 0],
    bindVars: FLAG,
    write: ['a function', (write) => typeof write === 'function'],
  });
  const { level: least = 'debug', slowThreshold = 500, bindVars = true, write = toConsole } = options;
  const logs = (level: LogLevel): boolean => LEVELS.indexOf(level) >= LEVELS.indexOf(least);

  return listen('logQueries', {
    query(published) {
      const slow = published.duration >= slowThreshold;
      const level = published.error !== undefined ? 'error' : slow ? 'warn' : 'debug';
      if (!logs(level)) return;
      const event = bindVars ? published : { ...published, bindVars: undefined };
      return write({ level, message: queryLine(event, slow), kind: 'query', event, slow });
    },
    retry: (event) => logs('warn') && write({ level: 'warn', message: retryLine(event), kind: 'retry', event }),
    failover: (event) =>
      logs('warn') && write({ level: 'warn', message: failoverLine(event), kind: 'failover', event }),
  });
}
