import type { ValueObject } from '../../values';
import type { Observer } from '../execute/pipeline';
import { ROW } from '../execute/stage';

const PHASES = [
  'initializing',
  'parsing',
  'optimizing ast',
  'loading collections',
  'instantiating plan',
  'optimizing plan',
  'instantiating executors',
  'executing',
  'finalizing',
] as const;

export type Phase = (typeof PHASES)[number];

type NodeFigures = { id: number; calls: number; items: number; runtime: number };

/** Where a query's time goes, in seconds, under the names that a server uses. */
export class Profile {
  readonly phases = Object.fromEntries(PHASES.map((phase) => [phase, 0])) as Record<Phase, number>;
  readonly #nodes: NodeFigures[] = [];

  get total(): number {
    return Object.values(this.phases).reduce((sum, seconds) => sum + seconds);
  }

  get nodes(): ValueObject[] {
    return this.#nodes.map((figures) => ({ ...figures }));
  }

  measure<Result>(phase: Phase, work: () => Result): Result {
    const stop = this.start(phase);
    try {
      return work();
    } finally {
      stop();
    }
  }

  /** Returns the function that ends the phase. */
  start(phase: Phase): () => void {
    const startedAt = performance.now();
    return () => void (this.phases[phase] += (performance.now() - startedAt) / 1000);
  }

  /** Counts the rows of a step. As on a server, its runtime includes that of the steps before it. */
  readonly observe: Observer = ({ id }, stage) => {
    const figures = { id, calls: 0, items: 0, runtime: 0 };
    this.#nodes.push(figures);
    return function* (input, row) {
      figures.calls++;
      let askedAt = performance.now();
      for (const signal of stage(input, row)) {
        figures.runtime += (performance.now() - askedAt) / 1000;
        if (signal === ROW) figures.items++;
        yield signal;
        askedAt = performance.now();
      }
      figures.runtime += (performance.now() - askedAt) / 1000;
    };
  };
}
