import type { CallOptions } from '../connection/api-request';
import { Deadline, INTERRUPTED } from '../connection/deadline';

/** Runs tasks one at a time, in the order in which they came. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /**
   * Like `run`, but the task is dropped if its signal fires or its time runs out before its turn.
   * `prepare` runs first in that turn. The task is told how many milliseconds it has left.
   */
  async runWithin<T>(
    options: CallOptions,
    action: string,
    prepare: () => Promise<void> | undefined,
    task: (timeout: number) => Promise<T>,
  ): Promise<T> {
    const deadline = new Deadline(options, Infinity);
    let endTurn!: () => void;
    const turnEnded = new Promise<void>((resolve) => (endTurn = resolve));
    const turnBegan = this.run(async () => prepare());
    void this.run(() => turnEnded);
    try {
      const waited = await deadline.wait(turnBegan);
      deadline.dispose();
      if (waited === INTERRUPTED) throw deadline.toError(`${action}, waiting for earlier calls of its transaction,`);
      return await task(Math.max(deadline.remaining, 1));
    } finally {
      endTurn();
    }
  }
}
