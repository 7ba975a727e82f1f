/** What the driver said of a write. */
export type Verdict = 'acknowledged' | 'doubtful' | 'failed';

interface Entry {
  verdict: Verdict;
  /** The marks that the write leaves in the database, if it is applied once. */
  marks: number;
}

/** Compares what the driver said of each write with what the database holds. */
export class Ledger {
  readonly counts = { acknowledged: 0, doubtful: 0, failed: 0, doubtfulApplied: 0 };
  readonly violations: string[] = [];
  readonly #entries = new Map<number, Entry>();

  record(operation: number, verdict: Verdict, marks: number): void {
    this.#entries.set(operation, { verdict, marks });
    this.counts[verdict]++;
  }

  /** Takes the marks that were written since the last audit, each the number of its operation. */
  audit(found: number[]): void {
    const tally = new Map<number, number>();
    for (const operation of found) tally.set(operation, (tally.get(operation) ?? 0) + 1);
    for (const operation of tally.keys()) {
      if (!this.#entries.has(operation)) this.violations.push(`Write ${operation} was applied after it was settled.`);
    }
    for (const [operation, { verdict, marks }] of this.#entries) {
      const count = tally.get(operation) ?? 0;
      // A doubtful write may still be on its way, so it stays on the books.
      if (verdict === 'doubtful' && count === 0) continue;
      this.#entries.delete(operation);
      if (verdict === 'doubtful') this.counts.doubtfulApplied++;
      const expected = verdict === 'failed' ? 0 : marks;
      if (count !== expected) {
        this.violations.push(`Write ${operation} was ${verdict}, and left ${count} marks instead of ${expected}.`);
      }
    }
  }
}
