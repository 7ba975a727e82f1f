import type { Document } from '../../storage';
import type { Value } from '../../values';

/** The last step of a path. Paths that begin alike share those steps. */
export interface Path {
  /** The id of the vertex at which it ends. */
  readonly id: string;
  /** Null for the path that is only its start. */
  readonly edge: Document | null;
  readonly previous?: Path;
  readonly depth: number;
  /** The sum over all its edges. */
  readonly weight: number;
  /** The vertex, once it has been read. */
  vertex?: Value;
}

/** An edge, and the vertex at its far end. */
export interface Hop {
  readonly edge: Document;
  readonly id: string;
}

/** Yields paths, and undefined after any step without one, so that a long search can be paused. */
export type Search<Result = void> = Generator<Path | undefined, Result>;

/** What a search is charged for a path that it holds on to. */
export const PATH_BYTES = 96;

export function startAt(id: string): Path {
  return { id, edge: null, depth: 0, weight: 0 };
}

export function extend(previous: Path, { edge, id }: Hop, weight = 1): Path {
  return { id, edge, previous, depth: previous.depth + 1, weight: previous.weight + weight };
}

/** Every beginning of the path, from its start to the whole of it. */
export function stepsOf(path: Path): Path[] {
  const steps: Path[] = [];
  for (let step: Path | undefined = path; step; step = step.previous) steps.push(step);
  return steps.reverse();
}

export function someStep(path: Path, test: (step: Path) => boolean): boolean {
  for (let step: Path | undefined = path; step; step = step.previous) if (test(step)) return true;
  return false;
}
