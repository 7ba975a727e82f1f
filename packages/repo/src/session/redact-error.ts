import { DriverError } from 'arango-ecto/driver';
import type { Statement } from 'arango-ecto/query';
import { REDACTED } from 'arango-ecto/schema';

/** Their texts hold names and keys but no values, and the repo reads the index from them. */
const WITHOUT_VALUES: readonly string[] = ['unique_violation', 'write_conflict'];

/** A shorter value is part of many words by chance, so it counts only where it stands alone. */
const DISTINCT_LENGTH = 4;

/** The ways in which a server may spell the texts and numbers in a value. */
function spellings(value: unknown): string[] {
  if (typeof value === 'string') return value === '' ? [] : [value, JSON.stringify(value).slice(1, -1)];
  if (typeof value === 'number') return [String(value)];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(spellings) : [];
}

function patternOf(text: string): string {
  const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return text.length < DISTINCT_LENGTH ? `(?<!\\w)${literal}(?!\\w)` : literal;
}

function withoutSecrets(text: string, secrets: readonly string[]): string {
  const quoted = [...new Set(secrets)].filter((secret) => text.includes(secret)).sort((a, b) => b.length - a.length);
  return quoted.length === 0 ? text : text.replace(new RegExp(quoted.map(patternOf).join('|'), 'g'), REDACTED);
}

/** A server may quote a bind value in its error. This blanks those of `redact` fields, in the error and its causes. */
export function redactError(error: unknown, { bindVars, secrets = [] }: Statement): unknown {
  for (let link = error; secrets.length > 0 && link instanceof DriverError; link = link.cause) {
    const said = link.serverMessage;
    if (!said || WITHOUT_VALUES.includes(link.code)) continue;
    const serverMessage = withoutSecrets(said, spellings(secrets.map((name) => bindVars[name])));
    const [message, stack] = [link.message, link.stack].map((text) => text?.replaceAll(said, () => serverMessage));
    Object.assign(link, { serverMessage, message, stack });
  }
  return error;
}
