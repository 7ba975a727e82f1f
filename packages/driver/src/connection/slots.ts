/** A place in the line for the pool. */
export interface Ticket {
  readonly granted: Promise<void>;
  /** Leaves the line, or gives the slot back if it was granted meanwhile. */
  cancel(): void;
}

interface Waiter {
  grant(): void;
  previous: Waiter;
  next: Waiter;
}

/** A first-in, first-out line that can be left from the middle. */
class Line {
  length = 0;
  readonly #head = {} as Waiter;

  constructor() {
    this.#head.previous = this.#head.next = this.#head;
  }

  join(grant: () => void): Waiter {
    const waiter = { grant, previous: this.#head.previous, next: this.#head };
    waiter.previous.next = this.#head.previous = waiter;
    this.length++;
    return waiter;
  }

  leave(waiter: Waiter): void {
    waiter.previous.next = waiter.next;
    waiter.next.previous = waiter.previous;
    this.length--;
  }

  grantFirst(): void {
    const first = this.#head.next;
    this.leave(first);
    first.grant();
  }
}

/**
 * Bounds the requests in flight. Those of open cursors and transactions are urgent and go first. While a transaction
 * is open one slot is kept for them, or else requests that wait for its locks could fill the pool and block its commit.
 */
export class Slots {
  readonly #size: number;
  readonly #ordinary = new Line();
  readonly #urgent = new Line();
  #taken = 0;
  #openTransactions = 0;

  constructor(size: number) {
    this.#size = size;
  }

  get taken(): number {
    return this.#taken;
  }

  get waiting(): number {
    return this.#ordinary.length + this.#urgent.length;
  }

  tryTake(urgent: boolean): boolean {
    if (this.#taken >= (urgent ? this.#size : this.#ordinaryLimit)) return false;
    this.#taken++;
    return true;
  }

  enqueue(urgent: boolean): Ticket {
    const line = urgent ? this.#urgent : this.#ordinary;
    let waiter: Waiter | undefined;
    const granted = new Promise<void>((resolve) => {
      waiter = line.join(() => {
        waiter = undefined;
        resolve();
      });
    });
    return { granted, cancel: () => (waiter ? line.leave(waiter) : this.release()) };
  }

  release(): void {
    this.#taken--;
    this.#admit();
  }

  /** Keeps a slot for urgent requests until the returned function is called. */
  reserve(): () => void {
    let held = true;
    this.#openTransactions++;
    return () => {
      if (held) this.#openTransactions--;
      held = false;
      this.#admit();
    };
  }

  get #ordinaryLimit(): number {
    return this.#openTransactions > 0 && this.#size > 1 ? this.#size - 1 : this.#size;
  }

  #admit(): void {
    while (this.#urgent.length > 0 && this.tryTake(true)) this.#urgent.grantFirst();
    while (this.#ordinary.length > 0 && this.tryTake(false)) this.#ordinary.grantFirst();
  }
}
