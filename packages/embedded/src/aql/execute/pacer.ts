import { setImmediate, setTimeout } from 'node:timers/promises';
import { ArangoError, ErrorNum } from '../../errors';

/** How long a query runs before the server gets a turn. */
const SLICE_MS = 10;
const STEPS_PER_LOOK_AT_THE_CLOCK = 16;
/** An expression cannot pause, so one that takes longer than this is given up. */
const LONGEST_STRETCH_MS = 10_000;

/** Decides when a query pauses, and ends it when it is killed or out of time. */
export class Pacer {
  readonly #deadline: number;
  #sliceStart = performance.now();
  #steps = 0;
  #unpausableSteps = 0;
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
    return ++this.#steps % STEPS_PER_LOOK_AT_THE_CLOCK === 0 && performance.now() - this.#sliceStart > SLICE_MS;
  }

  /** Counts a step of a loop that cannot pause. */
  step(): void {
    if (++this.#unpausableSteps % STEPS_PER_LOOK_AT_THE_CLOCK !== 0) return;
    this.check();
    if (performance.now() - this.#sliceStart < LONGEST_STRETCH_MS) return;
    const message = `an expression ran for over ${LONGEST_STRETCH_MS / 1000} s; use FOR loops for so much work`;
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
}
