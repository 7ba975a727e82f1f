// Writes migration files. Names and values reach the source only through `literal`, and comments through `comment`.
import type { Call } from '../diff/draft';
import type { Plan } from '../diff/plan';

const WIDTH = 100;
const INDENT = '  ';
/** What would end a line, or hide from a reader. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

function stringLiteral(text: string): string {
  return `'${printable(text.replace(/['\\]/g, '\\$&'))}'`;
}

function propertyName(name: string): string {
  // Written any other way, this name would set the object's prototype.
  if (name === '__proto__') return "['__proto__']";
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : stringLiteral(name);
}

/** On one line if that fits after `used` columns, and otherwise with an item on each. */
function literal(value: unknown, indent = '', used = -Infinity): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(([name, item]) => ({
    prefix: isList ? '' : `${propertyName(name)}: `,
    item,
  }));
  const inline = items.map(({ prefix, item }) => prefix + literal(item)).join(', ');
  const line = isList ? `[${inline}]` : inline ? `{ ${inline} }` : '{}';
  if (items.length === 0 || used + line.length < WIDTH - 1) return line;
  const inner = indent + INDENT;
  const lines = items.map(
    ({ prefix, item }) => `${inner}${prefix}${literal(item, inner, inner.length + prefix.length)},\n`,
  );
  return `${isList ? '[' : '{'}\n${lines.join('')}${indent}${isList ? ']' : '}'}`;
}

function comment(text: string): string[] {
  const lines = printable(text).match(new RegExp(`\\S.{0,${WIDTH - 6}}(?=\\s|$)|\\S+`, 'gu')) ?? [];
  return lines.map((line) => `${INDENT}// ${line}`);
}

function statement({ method, args, comment: remark = '' }: Call): string[] {
  const start = `${INDENT}m.${method}(`;
  const leading = args.slice(0, -1);
  const head = start + leading.map((arg) => `${literal(arg)}, `).join('');
  if (leading.every((arg) => typeof arg === 'string') || `${head}${literal(args.at(-1))});`.length <= WIDTH) {
    return [...comment(remark), `${head}${literal(args.at(-1), INDENT, head.length)});`];
  }
  const inner = INDENT + INDENT;
  return [
    ...comment(remark),
    start,
    ...args.map((arg) => `${inner}${literal(arg, inner, inner.length)},`),
    `${INDENT});`,
  ];
}

/** The import is of a type, so the file loads in either module system and needs nothing at run time. */
function file(body: readonly string[]): string {
  const head = [
    "import type { Migration } from 'arango-ecto/migrate';",
    '',
    'export function change(m: Migration): void {',
  ];
  return [...head, ...body, '}', ''].join('\n');
}

export function renderMigration({ steps, notes }: Plan): string {
  const undone = notes.filter(({ kind }) => kind !== 'extra').flatMap(({ message }) => [...comment(message), '']);
  return file([...undone, ...steps.flatMap(statement)]);
}

export function renderTemplate(): string {
  return file([
    ...comment('A rollback reverses these steps. For those that it cannot, export up and down instead of change.'),
    ...comment("m.createCollection('users');"),
    ...comment("m.createIndex('users', { fields: ['email'], unique: true });"),
    ...comment("m.renameField('users', 'mail', 'email');"),
  ]);
}
