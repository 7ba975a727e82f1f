import type { MemoryAccount } from '../execute/memory';
import type { GraphReader } from './graph-reader';
import type { TraversalOptions, Weigh } from './options';
import { extend, PATH_BYTES, someStep, type Hop, type Path, type Search } from './path';
import { PathQueue } from './path-queue';

/** A vertex on the stack keeps an index cursor open. */
const OPEN_VERTEX_BYTES = 8 * PATH_BYTES;

/** One traversal from one start. */
export interface Walk extends TraversalOptions {
  readonly graph: GraphReader;
  readonly memory: MemoryAccount;
  readonly weigh: Weigh;
  /** Whether the last step of the path meets the conditions on all paths. */
  admits(path: Path): boolean;
  /** Whether to go on from a path. It is asked right after the path has been yielded. */
  continues(path: Path): boolean;
}

/** Every path from the start, the start alone included, in the order that the options ask for. */
export function* traverse(start: Path, walk: Walk): Search {
  if (walk.admits(start))
    yield* { dfs: depthFirst, bfs: breadthFirst, weighted: lightestFirst }[walk.order](start, walk);
}

/** The path with one more step, unless that repeats what may not be repeated or fails a condition. */
function follow(path: Path, hop: Hop, walk: Walk, visited?: ReadonlySet<string>): Path | undefined {
  const { uniqueVertices, uniqueEdges } = walk;
  if (visited?.has(hop.id)) return undefined;
  if (uniqueVertices === 'path' && someStep(path, ({ id }) => id === hop.id)) return undefined;
  // Where no vertex repeats, no edge can.
  if (uniqueVertices === 'none' && uniqueEdges === 'path' && someStep(path, ({ edge }) => edge === hop.edge)) {
    return undefined;
  }
  const longer = extend(path, hop, walk.weigh(hop.edge));
  return walk.admits(longer) ? longer : undefined;
}

function* depthFirst(start: Path, walk: Walk): Search {
  const stack: { path: Path; hops: Iterator<Hop> }[] = [];
  let path: Path | undefined = start;
  for (;;) {
    yield path;
    if (path && walk.continues(path)) {
      walk.memory.charge(OPEN_VERTEX_BYTES);
      stack.push({ path, hops: walk.graph.hops(path.id) });
    }
    const top = stack.at(-1);
    if (!top) return;
    const next = top.hops.next();
    path = next.done ? undefined : follow(top.path, next.value, walk);
    if (next.done) {
      walk.memory.charge(-OPEN_VERTEX_BYTES);
      stack.pop();
    }
  }
}

function* breadthFirst(start: Path, walk: Walk): Search {
  const visited = walk.uniqueVertices === 'global' ? new Set([start.id]) : undefined;
  yield start;
  let level = walk.continues(start) ? [start] : [];
  while (level.length > 0) {
    const nextLevel: Path[] = [];
    for (const parent of level) {
      for (const hop of walk.graph.hops(parent.id)) {
        const path = follow(parent, hop, walk, visited);
        yield path;
        if (!path) continue;
        visited?.add(path.id);
        if (!walk.continues(path)) continue;
        walk.memory.charge(PATH_BYTES);
        nextLevel.push(path);
      }
    }
    level = nextLevel;
  }
}

function* lightestFirst(start: Path, walk: Walk): Search {
  const visited = walk.uniqueVertices === 'global' ? new Set<string>() : undefined;
  const queue = new PathQueue(walk.memory);
  for (let path: Path | undefined = start; path; path = queue.take()) {
    if (visited?.has(path.id)) continue;
    visited?.add(path.id);
    yield path;
    if (!walk.continues(path)) continue;
    for (const hop of walk.graph.hops(path.id)) {
      const longer = follow(path, hop, walk, visited);
      if (longer) queue.add(longer);
      yield undefined;
    }
  }
}
