import { setImmediate, setTimeout } from 'node:timers/promises';
import { ArangoError, ErrorNum } from '../../errors';
import { EFFORT_LIMITS, processorTime } from './effort';

/** How long a query runs before the server gets a turn. */
const SLICE_MS = 10;
const MOST_STEPS_PER_LOOK = 16;

/** Says when to look at the clock: seldom while steps are quick, and after each one while they are slow. */
class Stride {
  #length = 1;
  #taken = 0;
  #lastLook = 0;

  /** The time, if it is to be looked at after this step. */
  step(): number | undefined {
    if (++this.#taken < this.#length) return undefined;
    const now = performance.now();
    this.#length = now - this.#lastLook > SLICE_MS ? 1 : Math.min(2 * this.#length, MOST_STEPS_PER_LOOK);
    this.#taken = 0;
    this.#lastLook = now;
    return now;
  }
}

/** Decides when a query pauses, and ends it when it is killed or out of time. */
export class Pacer {
  readonly #deadline: number;
  #sliceStart = performance.now();
  readonly #steps = new Stride();
  readonly #unpausableSteps = new Stride();
  /** The processor time at which an expression was first seen to outlast the slice. */
  #overdueSince: number | undefined;
  #sleepMs = 0;
  #killed = false;

  /** @param maxRuntime In seconds; 0 for no limit. */
  constructor(maxRuntime = 0) {
    this.#deadline = maxRuntime > 0 ? this.#sliceStart + maxRuntime * 1000 : Infinity;
  }

  /** Whether a function has asked for a sleep that is still to come. */
  get owesSleep(): boolean {
    return this.#sleepMs > 0;
  }

  /** Counts a step of a loop, and says whether the loop should now pause. */
  due(): boolean {
    if (this.#sleepMs > 0) return true;
    return this.#isSliceOver(this.#steps);
  }

  /** Counts a step of a loop that cannot pause. */
  step(): void {
    if (!this.#isSliceOver(this.#unpausableSteps)) return;
    this.check();
    const spent = processorTime();
    if (spent - (this.#overdueSince ??= spent) < EFFORT_LIMITS.expression) return;
    const message = `an expression ran for over ${EFFORT_LIMITS.expression / 1000} s; use FOR loops for so much work`;
    throw new ArangoError(ErrorNum.RESOURCE_LIMIT, message);
  }

  sleep(milliseconds: number): void {
    this.#sleepMs += milliseconds;
  }

  kill(): void {
    this.#killed = true;
  }

  /** Starts a new slice of time, or throws error 1500. */
  resume(): void {
    this.check();
    this.#sliceStart = performance.now();
    this.#overdueSince = undefined;
  }

  check(): void {
    if (this.#killed || performance.now() > this.#deadline)
      throw new ArangoError(ErrorNum.QUERY_KILLED, 'query killed');
  }

  /** Lets the server go on serving. A sleep is taken in naps, so that a kill or the deadline cuts it short. */
  async pause(): Promise<void> {
    const wakeAt = performance.now() + this.#sleepMs;
    this.#sleepMs = 0;
    await setImmediate();
    while (performance.now() < wakeAt) {
      this.check();
      await setTimeout(Math.min(wakeAt - performance.now(), SLICE_MS));
    }
    this.resume();
  }

  #isSliceOver(steps: Stride): boolean {
    return (steps.step() ?? 0) - this.#sliceStart > SLICE_MS;
  }
}
