import type { MigrationEvent, RunOptions } from '../results';

type Without<Union, Key extends PropertyKey> = Union extends unknown ? Omit<Union, Key> : never;

/** Tells the caller how a run goes, and keeps its warnings. */
export class Reporter {
  readonly warnings: string[] = [];
  readonly #database: string;
  readonly #listener: RunOptions['onProgress'];

  constructor(database: string, { onProgress, dryRun }: RunOptions) {
    this.#database = database;
    this.#listener = dryRun ? undefined : onProgress;
  }

  emit(event: Without<MigrationEvent, 'database'>): void {
    try {
      this.#listener?.({ ...event, database: this.#database });
    } catch {
      // A broken progress bar must not leave a migration half done.
    }
  }

  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.emit({ type: 'warning', message });
  }
}
