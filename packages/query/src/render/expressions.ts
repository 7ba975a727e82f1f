import { type Aql, bind } from '../plan/aql';
import { MAX_NESTING, tooDeep } from './limits';
import { renderSteps } from './steps';
import type { Writer } from './writer';

type Renderers = { [K in Aql['kind']]: (node: Extract<Aql, { kind: K }>, writer: Writer, depth: number) => string };

/** These need parentheses inside another expression: AQL's precedence has too many surprises to rely on. */
const COMPOUND = new Set<Aql['kind']>(['binary', 'junction', 'not', 'ternary', 'pluck', 'raw']);
const SIMPLE_NAME = /^\w+$/;

function attributeName(name: string, writer: Writer, bound: boolean): string {
  if (!bound && SIMPLE_NAME.test(name)) return `\`${name}\``;
  return bound || /\p{Cc}/u.test(name) ? writer.parameter(bind(name)) : `\`${name.replace(/[\\`]/g, '\\$&')}\``;
}

function access(name: string, writer: Writer, bound: boolean): string {
  // The server refuses an empty name after a dot.
  return name === '' ? '[""]' : `.${attributeName(name, writer, bound)}`;
}

/** JSON's strings, lists and objects are AQL's too. */
export function renderLiteral(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(renderLiteral).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return entries.length === 0
    ? '{}'
    : `{ ${entries.map(([key, inner]) => `${JSON.stringify(key)}: ${renderLiteral(inner)}`).join(', ')} }`;
}

function renderList(items: readonly Aql[], writer: Writer, depth: number): string {
  // Between commas only a user's fragment could be misread.
  return items.map((item) => (item.kind === 'raw' ? renderNested : renderBare)(item, writer, depth)).join(', ');
}

const RENDERERS: Renderers = {
  variable: ({ name }) => name,
  bind: (node, writer) => writer.parameter(node),
  literal: ({ value }) => renderLiteral(value),
  collection: ({ name }, writer) => writer.collection(name),
  attribute: ({ of, name, bound }, writer, depth) => renderNested(of, writer, depth) + access(name, writer, bound),
  names: ({ path }, writer) => path.map((name) => attributeName(name, writer, false)).join('.'),
  index: ({ of, index }, writer, depth) => `${renderNested(of, writer, depth)}[${renderBare(index, writer, depth)}]`,
  pluck: ({ of, key }, writer, depth) =>
    `${renderNested(of, writer, depth)}[*]${typeof key === 'number' ? `[${key}]` : access(key, writer, false)}`,
  call: ({ name, args }, writer, depth) => `${name}(${renderList(args, writer, depth)})`,
  binary: ({ left, operator, right }, writer, depth) =>
    `${renderNested(left, writer, depth)} ${operator} ${renderNested(right, writer, depth)}`,
  junction: ({ operator, operands }, writer, depth) =>
    operands
      .map((operand, at) => {
        // The server parses a chain into a tree that leans left. Comparisons bind tighter than AND and OR.
        const level = depth + operands.length - Math.max(at, 1) - 1;
        return (operand.kind === 'binary' ? renderBare : renderNested)(operand, writer, level);
      })
      .join(` ${operator} `),
  not: ({ of }, writer, depth) =>
    `NOT ${of.kind === 'call' ? renderBare(of, writer, depth) : `(${renderBare(of, writer, depth)})`}`,
  ternary: ({ condition, then, otherwise }, writer, depth) =>
    `${renderNested(condition, writer, depth)} ? ${renderNested(then, writer, depth)} : ${renderNested(otherwise, writer, depth)}`,
  array: ({ items }, writer, depth) => `[${renderList(items, writer, depth)}]`,
  object: ({ keys, values }, writer, depth) =>
    keys.length === 0
      ? '{}'
      : `{ ${keys.map((key, at) => `${JSON.stringify(key)}: ${renderList([values[at]!], writer, depth)}`).join(', ')} }`,
  subquery({ steps }, writer) {
    const { newline, variables } = writer;
    writer.countPlanNodes(2);
    writer.newline += '  ';
    const text = `(${writer.newline}${renderSteps(steps, writer)}${newline})`;
    writer.newline = newline;
    writer.variables = variables;
    writer.countVariables(1);
    return text;
  },
  raw({ strings, parts }, writer, depth) {
    let text = strings[0]!;
    parts.forEach((part, at) => {
      // A fragment inside a fragment may be a clause, which parentheses would break.
      text += (part.kind === 'raw' ? renderBare : renderNested)(part, writer, depth);
      const next = strings[at + 1]!;
      text += /^\w/.test(next) ? ` ${next}` : next;
    });
    // A line comment would swallow what follows the fragment.
    return strings.some((piece) => piece.includes('//')) ? `${text}\n` : text;
  },
};

/** An expression where nothing around it can change its meaning. */
export function renderBare(node: Aql, writer: Writer, depth = 0): string {
  if (depth >= MAX_NESTING) throw tooDeep();
  return (RENDERERS[node.kind] as (node: Aql, writer: Writer, depth: number) => string)(node, writer, depth + 1);
}

/** An expression inside another, or before a keyword such as `IN`. */
export function renderNested(node: Aql, writer: Writer, depth = 0): string {
  const text = renderBare(node, writer, depth);
  return COMPOUND.has(node.kind) ? `(${text})` : text;
}
