// Writes values as TypeScript, so that whatever a name holds stays text.
import { isIdentifier } from './names';

const WIDTH = 100;
const INDENT = '  ';

/** Source that stands in a literal as it is. */
export class Code {
  constructor(readonly text: string) {}
}

/** Escapes what would end a line, steer a terminal or not survive UTF-8. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

export function quote(text: string): string {
  return `'${printable(text.replace(/['\\]/g, '\\$&'))}'`;
}

function keyOf(name: string): string {
  // Only in brackets is this an attribute, and not the prototype.
  if (name === '__proto__') return `[${quote(name)}]`;
  return isIdentifier(name) ? name : quote(name);
}

/** Items between brackets: on one line if they fit, or else one to a line. */
export function bracketed(open: '[' | '{', items: readonly string[]): string {
  const [close, gap] = open === '[' ? [']', ''] : ['}', ' '];
  if (items.length === 0) return open + close;
  const line = `${open}${gap}${items.join(', ')}${gap}${close}`;
  if (line.length <= WIDTH && !line.includes('\n')) return line;
  return `${open}\n${items.map((item) => `${indented(item)},\n`).join('')}${close}`;
}

export function indented(text: string): string {
  return INDENT + text.replaceAll('\n', `\n${INDENT}`);
}

/** A JSON value as source. Properties that are undefined are left out. */
export function literal(value: unknown): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return bracketed('[', value.map(literal));
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return bracketed(
    '{',
    entries.map(([name, inner]) => `${keyOf(name)}: ${literal(inner)}`),
  );
}
