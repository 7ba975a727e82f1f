import type { Aql, Assignment, Step, WalkStep } from '../plan/aql';
import { renderBare, renderLiteral, renderNested } from './expressions';
import type { Writer } from './writer';

type Renderers = { [K in Step['kind']]: (step: Extract<Step, { kind: K }>, writer: Writer) => string };

/** A user's fragment is kept to one expression. */
function whole(node: Aql, writer: Writer): string {
  return (node.kind === 'raw' ? renderNested : renderBare)(node, writer);
}

function options(given: object | undefined): string {
  if (!given) return '';
  const text = renderLiteral(given);
  return text === '{}' ? '' : ` OPTIONS ${text}`;
}

function assignments(list: readonly Assignment[], writer: Writer): string {
  writer.countVariables(list.length);
  return list
    .map(
      ([{ name }, value]) => `${name} = ${value.kind === 'call' ? whole(value, writer) : renderNested(value, writer)}`,
    )
    .join(', ');
}

function edges({ edges: given }: WalkStep, writer: Writer): string {
  if ('graph' in given) return `GRAPH ${renderBare(given.graph, writer)}`;
  return given
    .map(({ name, direction }) => (direction ? `${direction.toUpperCase()} ` : '') + writer.collection(name))
    .join(', ');
}

const RENDERERS: Renderers = {
  for({ variable, of, search, options: given }, writer) {
    const source = renderNested(of, writer);
    writer.countVariables(1);
    return `FOR ${variable.name} IN ${source}${search ? `${writer.newline}SEARCH ${whole(search, writer)}` : ''}${options(given)}`;
  },
  walk(step, writer) {
    const { variables, depth, direction, start, to, prune } = step;
    const origin = renderNested(start, writer);
    const route = to ? `${to.search} ${origin} TO ${renderNested(to.target, writer)}` : origin;
    const head = `FOR ${variables.map(({ name }) => name).join(', ')} IN ${depth ? `${depth[0]}..${depth[1]} ` : ''}`;
    const over = `${direction.toUpperCase()} ${route} ${edges(step, writer)}`;
    writer.countVariables(variables.length);
    return `${head}${over}${prune ? ` PRUNE ${whole(prune, writer)}` : ''}${options(step.options)}`;
  },
  filter: ({ condition }, writer) => `FILTER ${whole(condition, writer)}`,
  let({ variable, value }, writer) {
    if (value.kind !== 'subquery') writer.countVariables(1);
    return `LET ${variable.name} = ${whole(value, writer)}`;
  },
  collect({ keys, aggregates, into }, writer) {
    let text = 'COLLECT';
    if (keys.length > 0) text += ` ${assignments(keys, writer)}`;
    if (aggregates.length > 0) text += ` AGGREGATE ${assignments(aggregates, writer)}`;
    return into ? `${text} INTO ${assignments([into], writer)}` : text;
  },
  count: ({ variable }) => `COLLECT WITH COUNT INTO ${variable.name}`,
  sort: ({ keys }, writer) =>
    `SORT ${keys.map(({ by, descending }) => renderNested(by, writer) + (descending ? ' DESC' : '')).join(', ')}`,
  limit: ({ offset, count }, writer) =>
    `LIMIT ${offset ? `${renderBare(offset, writer)}, ` : ''}${renderBare(count, writer)}`,
  // Without this option, a changed map or embed would be merged into the stored one.
  update: ({ target, patch, collection }, writer) =>
    `UPDATE ${renderNested(target, writer)} WITH ${renderNested(patch, writer)} IN ${writer.collection(collection)}` +
    ' OPTIONS { "mergeObjects": false }',
  remove: ({ target, collection }, writer) =>
    `REMOVE ${renderNested(target, writer)} IN ${writer.collection(collection)}`,
  return: ({ value }, writer) => `RETURN ${whole(value, writer)}`,
};

export function renderSteps(steps: readonly Step[], writer: Writer): string {
  let text = '';
  for (const step of steps) {
    // A filter is a calculation and a test.
    writer.countPlanNodes(step.kind === 'filter' ? 2 : 1);
    const line = (RENDERERS[step.kind] as (step: Step, writer: Writer) => string)(step, writer);
    text += text === '' ? line : writer.newline + line;
  }
  return text;
}
