import BTree from 'sorted-btree';
import type { MemoryAccount } from '../execute/memory';
import { PATH_BYTES, type Path } from './path';

interface Entry {
  readonly path: Path;
  readonly arrival: number;
}

/** Gives the lightest path first, and of equally light ones the earliest. */
export class PathQueue {
  readonly #entries = new BTree<Entry, undefined>(
    undefined,
    (left, right) => left.path.weight - right.path.weight || left.arrival - right.arrival,
  );
  readonly #memory: MemoryAccount;
  #arrivals = 0;

  constructor(memory: MemoryAccount) {
    this.#memory = memory;
  }

  add(path: Path): void {
    this.#memory.charge(PATH_BYTES);
    this.#entries.set({ path, arrival: this.#arrivals++ }, undefined);
  }

  take(): Path | undefined {
    const first = this.#entries.minKey();
    if (first) this.#entries.delete(first);
    return first?.path;
  }
}
