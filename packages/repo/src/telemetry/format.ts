// Events as single lines of text.
import type { FailoverMessage, RetryMessage } from 'arango-ecto/driver';
import type { QueryEvent } from '../session/events';
import { messageOf } from './channels';

const MAX_VALUE_LENGTH = 200;

/** Names and server messages can hold a user's text, which must not forge a line or steer a terminal. */
const oneLine = (text: string): string => text.replace(/\s*[\p{Cc}\u2028\u2029]+\s*/gu, ' ');

/** A bind value as JSON, cut short so that a long list or a vector does not flood the output. */
export function showValue(value: unknown): string {
  const text = JSON.stringify(value, (_key, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner));
  return text?.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : String(text);
}

/** The error's stable code, or else its class. */
export function errorType(error: unknown): string {
  const { code, name } = (error ?? {}) as { code?: unknown; name?: string };
  return typeof code === 'string' ? code : (name ?? '_OTHER');
}

export function queryLine(event: QueryEvent, isSlow = false): string {
  const { operation, database, collection, duration, rowCount, query, bindVars = {}, error } = event;
  const values = Object.entries(bindVars).filter(([name]) => !name.startsWith('@'));
  const parts = [
    isSlow && 'SLOW',
    error !== undefined && 'FAILED',
    operation,
    collection === undefined ? database : `${database}/${collection}`,
    `${duration.toFixed(1)}ms`,
    rowCount !== undefined && `rows=${rowCount}`,
    query,
    values.length > 0 && `{${values.map(([name, value]) => `${name}: ${showValue(value)}`).join(', ')}}`,
    error !== undefined && `[${errorType(error)}] ${messageOf(error)}`,
  ];
  return oneLine(parts.filter(Boolean).join(' '));
}

export function retryLine({ method, api, endpoint, attempt, delay, code }: RetryMessage): string {
  const subject = [method, api, endpoint && `on ${endpoint}`].filter(Boolean).join(' ');
  return oneLine(`retry ${subject} in ${Math.round(delay)}ms: attempt ${attempt} failed with ${code}`);
}

export function failoverLine({ from, to, code }: FailoverMessage): string {
  return oneLine(`failover from ${from} (${code}) to ${to ?? 'no other endpoint'}`);
}
