// Which transaction a call belongs to, by where in the program it is made.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Budget } from '../session/budget';
import type { Scope } from '../session/pool';
import type { OpenTransaction } from './open-transaction';

class Queue {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(budget: Budget, task: () => Promise<T>): Promise<T> {
    const earlier = this.#last;
    const result = budget.wait(earlier).then(task);
    // A task that gives up waiting must not let the next one overtake.
    this.#last = result.then(
      () => undefined,
      () => earlier,
    );
    return result;
  }
}

/** The queues of a transaction. A call that runs other calls in its own turn gives them a new frame. */
export class Frame {
  readonly #calls: Queue;
  readonly #nested = new Queue();

  constructor(
    readonly transaction: OpenTransaction,
    outer?: Frame,
  ) {
    this.#calls = outer ? outer.#calls : new Queue();
  }

  /** Runs a whole call after the earlier ones, so that none sees half of another's writes. */
  inTurn<T>(budget: Budget, call: () => Promise<T>): Promise<T> {
    return this.transaction.track(this.#calls.run(budget, call));
  }

  /**
   * Runs a nested transaction after the earlier ones. They cannot conflict, so side by side they would lose each
   * other's updates. Single calls do not wait for it, as it may be waiting for one of them.
   */
  nest<T>(budget: Budget, work: (inner: Frame) => Promise<T>): Promise<T> {
    return this.transaction.track(this.#nested.run(budget, () => work(new Frame(this.transaction, this))));
  }
}

interface Context {
  readonly scope: Scope;
  readonly frame: Frame;
  /** A transaction on another database or pool, around this one. */
  readonly outer: Context | undefined;
}

const storage = new AsyncLocalStorage<Context | undefined>();

export function ambientFrame(scope: Scope): Frame | undefined {
  let context = storage.getStore();
  while (context && context.scope !== scope) context = context.outer;
  return context?.frame;
}

function without(context: Context | undefined, scope: Scope): Context | undefined {
  if (!context) return undefined;
  return context.scope === scope ? context.outer : { ...context, outer: without(context.outer, scope) };
}

/** Runs `work`, and all that it starts, in this frame, or outside any transaction of the scope. */
export function runInFrame<T>(scope: Scope, frame: Frame | undefined, work: () => T): T {
  // Replacing the scope's entry keeps a job that starts its successor from holding on to every earlier transaction.
  const outer = without(storage.getStore(), scope);
  return storage.run(frame ? { scope, frame, outer } : outer, work);
}
