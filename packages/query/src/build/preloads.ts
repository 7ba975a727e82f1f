import { type Class, isPlainObject } from 'arango-ecto/schema';
import { checkKeys, invalidQuery } from '../errors';
import { bindingNode, junction } from '../tree/create';
import type { PreloadNode } from '../tree/nodes';
import { replaceBindings } from '../tree/walk';
import { readCondition, readCount, readOrder } from './clauses';

const OPTIONS = ['$where', '$orderBy', '$limit', '$offset', '$edge'];
const MAX_LEVELS = 50;

function couldBePreload(given: unknown, levels = 2): boolean {
  if (given === undefined || typeof given === 'boolean' || levels === 0) return true;
  return (
    isPlainObject(given) && Object.keys(given).every((key) => key[0] === '$' || couldBePreload(given[key], levels - 1))
  );
}

function readPreload(relation: string, given: unknown, level: number): PreloadNode {
  const place = `The preload of ${relation}`;
  const spec = given === true ? {} : given;
  if (!isPlainObject(spec)) throw invalidQuery(`${place} must be true, or an object of options and relations.`);
  const { $where, $orderBy, $limit, $offset, $edge, ...nested } = spec;
  // A relation may be named `where` or `limit`, but only a nested preload could be its value.
  const bare = Object.keys(nested).find((key) => OPTIONS.includes(`$${key}`) && !couldBePreload(nested[key]));
  if (bare) throw invalidQuery(`${place} has no option "${bare}". Did you mean "$${bare}"?`);
  checkKeys(spec, [...OPTIONS, ...Object.keys(nested).filter((key) => !key.startsWith('$'))], place);
  const bindings = Object.freeze([bindingNode(relation), bindingNode(`the edge of ${relation}`)]);
  return Object.freeze({
    relation,
    bindings,
    where: $where === undefined ? undefined : readCondition($where, bindings, '$where'),
    order: Object.freeze($orderBy === undefined ? [] : readOrder($orderBy, bindings)),
    limit: $limit === undefined ? undefined : readCount($limit, '$limit'),
    offset: $offset === undefined ? undefined : readCount($offset, '$offset'),
    edge: typeof $edge === 'function' ? ($edge as Class) : $edge === true,
    preloads: readPreloads(nested, level + 1),
  });
}

export function readPreloads(spec: unknown, level = 0): readonly PreloadNode[] {
  if (!isPlainObject(spec)) throw invalidQuery('preload needs an object of relations, as in { posts: true }.');
  if (level > MAX_LEVELS)
    throw invalidQuery(`A preload nests at most ${MAX_LEVELS} levels. Use traverse to go deeper.`);
  const wanted = Object.entries(spec).filter(([, given]) => given !== undefined && given !== false);
  return Object.freeze(wanted.map(([relation, given]) => readPreload(relation, given, level)));
}

function mergePreload(first: PreloadNode, other: PreloadNode): PreloadNode {
  const second = replaceBindings(other, new Map(other.bindings.map((binding, at) => [binding, first.bindings[at]!])));
  return Object.freeze({
    ...first,
    where: first.where && second.where ? junction('and', [first.where, second.where]) : (first.where ?? second.where),
    order: Object.freeze([...first.order, ...second.order]),
    limit: second.limit ?? first.limit,
    offset: second.offset ?? first.offset,
    edge: second.edge || first.edge,
    preloads: mergePreloads(first.preloads, second.preloads),
  });
}

/** Preloading a relation twice combines its options, as repeated clauses of a query combine. */
export function mergePreloads(first: readonly PreloadNode[], second: readonly PreloadNode[]): readonly PreloadNode[] {
  const merged = new Map(first.map((preload) => [preload.relation, preload]));
  for (const preload of second) {
    const known = merged.get(preload.relation);
    merged.set(preload.relation, known ? mergePreload(known, preload) : preload);
  }
  return Object.freeze([...merged.values()]);
}
