import type { Value, ValueObject } from '../values';
import type { QueryContext } from './execute/context';
import { Effort } from './execute/effort';
import { checkHeap, type MemoryAccount } from './execute/memory';
import { queryFailure } from './execute/failures';
import type { Pipeline } from './execute/pipeline';
import { PAUSE, type Signal } from './execute/stage';
import type { Profile } from './explain/profile';

/** The figures of a server that have no meaning here. */
const UNUSED_STATISTICS = {
  documentLookups: 0,
  seeks: 0,
  searchParallelism: 0,
  cursorsCreated: 0,
  cursorsRearmed: 0,
  cacheHits: 0,
  cacheMisses: 0,
  httpRequests: 0,
  intermediateCommits: 0,
};

export interface RunParts {
  readonly context: QueryContext;
  readonly pipeline: Pipeline;
  readonly signals: Iterator<Signal>;
  readonly profile: Profile;
  /** The plan as it is explained, if the profile is to show it. */
  readonly plan?: ValueObject;
  /** Why the query cannot end well, if that is known. */
  readonly hopelessBecause: () => string | undefined;
}

/** A query that computes its rows as they are fetched. Whoever began its transaction also ends it. */
export class QueryRun {
  readonly #parts: RunParts;
  readonly #batchMemory: MemoryAccount;
  /** Rows that are computed and not yet handed out. One ahead tells whether there are more. */
  #pending: Value[] = [];
  #rowCount = 0;
  #isDone = false;

  constructor(parts: RunParts) {
    this.#parts = parts;
    this.#batchMemory = parts.context.memory.open();
  }

  /** Exact after a fetch. */
  get hasMore(): boolean {
    return !this.#isDone || this.#pending.length > 0;
  }

  /** The next rows. A long fetch pauses now and then, so that other requests are served. */
  async fetch(maxRows: number): Promise<Value[]> {
    const { context, profile, hopelessBecause } = this.#parts;
    const effort = new Effort(Boolean(context.options.maxRuntime), hopelessBecause);
    const stop = profile.start('executing');
    try {
      context.pacer.resume();
      this.#batchMemory.release();
      let isFilled = this.#fill(maxRows + 1);
      while (!isFilled || context.pacer.owesSleep) {
        checkHeap();
        effort.check(context.stats.writesExecuted);
        await context.pacer.pause();
        isFilled = effort.measure(() => this.#fill(maxRows + 1));
      }
      context.pacer.check();
    } catch (error) {
      throw queryFailure(error, 'executing');
    } finally {
      stop();
    }
    const rows = this.#pending;
    this.#pending = rows.splice(maxRows);
    return rows;
  }

  /** False if the query has to pause before it has so many rows. */
  #fill(wanted: number): boolean {
    const { signals, pipeline } = this.#parts;
    while (!this.#isDone && this.#pending.length < wanted) {
      const next = signals.next();
      if (next.done) {
        this.#isDone = true;
      } else if (next.value === PAUSE) {
        return false;
      } else {
        this.#batchMemory.hold(pipeline.result);
        this.#pending.push(pipeline.result);
        this.#rowCount++;
      }
    }
    return true;
  }

  /** Makes the running or the next fetch fail with error 1500. */
  kill(): void {
    this.#parts.context.pacer.kill();
  }

  /** The `extra` of a cursor's reply: warnings, statistics and, if asked for, the profile. */
  extra(): ValueObject {
    const { context, profile, plan } = this.#parts;
    const stats = {
      ...UNUSED_STATISTICS,
      ...(context.options.fullCount && { fullCount: this.#rowCount }),
      ...context.stats,
      executionTime: profile.total,
      peakMemoryUsage: context.memory.peak,
      ...(plan && { nodes: profile.nodes }),
    };
    return {
      warnings: [...context.warnings],
      stats,
      ...(context.options.profile ? { profile: { ...profile.phases } } : {}),
      ...(plan && { plan }),
    };
  }
}
