import type { Document } from '../../storage';
import type { MemoryAccount, MemoryBudget } from '../execute/memory';
import type { GraphReader } from './graph-reader';
import type { Weigh } from './options';
import { extend, PATH_BYTES, stepsOf, type Path, type Search } from './path';
import { PathQueue } from './path-queue';
import { traverse } from './traverse';

/** One search between two vertices. No path that it finds has a vertex twice. */
export interface Route {
  readonly graph: GraphReader;
  readonly start: Path;
  readonly target: string;
  /** Without it, every edge weighs 1. */
  readonly weigh?: Weigh;
  readonly memory: MemoryAccount;
  readonly budget: MemoryBudget;
}

/** Dijkstra's algorithm: the lightest way to finish a path without its own vertices and some edges. */
function* finishPath(root: Path, route: Route, banned?: ReadonlySet<Document | null>): Search<Path | undefined> {
  const { graph, target, weigh } = route;
  const memory = route.budget.open();
  const queue = new PathQueue(memory);
  const lightest = new Map(stepsOf(root).map(({ id }) => [id, -Infinity]));
  try {
    for (let path: Path | undefined = root; path; path = queue.take()) {
      if (path.id === target) return path;
      if (path !== root && path.weight > lightest.get(path.id)!) continue;
      for (const hop of graph.hops(path.id)) {
        yield undefined;
        if (banned?.has(hop.edge)) continue;
        const longer = extend(path, hop, weigh?.(hop.edge));
        if (!weigh && hop.id === target) return longer;
        if (longer.weight >= (lightest.get(hop.id) ?? Infinity)) continue;
        lightest.set(hop.id, longer.weight);
        queue.add(longer);
      }
    }
    return undefined;
  } finally {
    memory.release();
  }
}

export function* shortestPath(route: Route): Search {
  yield yield* finishPath(route.start, route);
}

/** Yen's algorithm: each further path leaves an earlier one at some vertex, by an edge that none has taken there. */
export function* shortestPathsInOrder(route: Route): Search {
  const candidates = new PathQueue(route.memory);
  const known = new Set<string>();
  const takenAfter = new Map<string, Set<Document | null>>();
  for (let path = yield* finishPath(route.start, route); path; path = candidates.take()) {
    yield path;
    for (const { previous: fork, edge } of stepsOf(path)) {
      if (!fork) continue;
      const forkName = signatureOf(fork);
      const taken = (takenAfter.get(forkName) ?? new Set()).add(edge);
      takenAfter.set(forkName, taken);
      const detour = yield* finishPath(fork, route, taken);
      if (!detour || known.has(signatureOf(detour))) continue;
      route.memory.charge(detour.depth * PATH_BYTES);
      known.add(signatureOf(detour));
      candidates.add(detour);
    }
  }
}

function signatureOf(path: Path): string {
  return stepsOf(path)
    .map(({ edge }) => edge?._id)
    .join(' ');
}

/** All paths of the least number of edges. */
export function* allShortestPaths(route: Route): Search {
  const distances = yield* distancesToTarget(route, Infinity, route.start.id);
  const length = distances.get(route.start.id);
  if (length !== undefined) yield* pathsOfLength(route, length, distances);
}

/** All paths with a number of edges in the range, the shorter ones first. */
export function* pathsWithin(route: Route, min: number, max: number): Search {
  const distances = yield* distancesToTarget(route, max);
  const shortest = distances.get(route.start.id) ?? Infinity;
  for (let length = Math.max(min, shortest); length <= Math.min(max, distances.size - 1); length++) {
    yield* pathsOfLength(route, length, distances);
  }
}

/** By a breadth-first search backwards, which ends at a depth or with the level on which it meets a vertex. */
function* distancesToTarget(
  { graph, target, memory }: Route,
  max: number,
  until?: string,
): Search<Map<string, number>> {
  const distances = new Map([[target, 0]]);
  for (const [id, distance] of distances) {
    if (distance >= max || (until !== undefined && distance >= (distances.get(until) ?? Infinity))) break;
    for (const hop of graph.hops(id, true)) {
      yield undefined;
      if (distances.has(hop.id)) continue;
      memory.charge(PATH_BYTES);
      distances.set(hop.id, distance + 1);
    }
  }
  return distances;
}

function* pathsOfLength(route: Route, length: number, distances: ReadonlyMap<string, number>): Search {
  const { graph, memory, start, target } = route;
  const paths = traverse(start, {
    graph,
    memory,
    order: 'dfs',
    uniqueVertices: 'path',
    uniqueEdges: 'path',
    weigh: () => 1,
    admits: ({ id, depth }) => depth + (distances.get(id) ?? Infinity) <= length,
    continues: ({ id }) => id !== target,
  });
  for (const path of paths) yield path?.id === target && path.depth === length ? path : undefined;
}
