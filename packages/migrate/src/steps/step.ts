import { createHash } from 'node:crypto';
import type { CallOptions, Database, Executor } from 'arango-ecto/driver';
import { isRecord, MigrationError } from '../errors';
import type { MigrationLog } from '../log/log';

/** What a running step may use. */
export interface StepContext {
  readonly database: Database;
  readonly log: MigrationLog;
  /** For calls that may take long. */
  readonly call: CallOptions;
  warn(message: string): void;
  progress(done: number, total: number): void;
  /** To be called before the first of several writes, so that a rollback knows of them. */
  begin(): Promise<void>;
  /** Runs the work in one transaction with the log's record of this step. */
  atomically(write: readonly string[], work: (transaction: Executor) => Promise<void>): Promise<void>;
}

/** One thing that a migration does. Unless it runs atomically, it must be safe to repeat. */
export interface Step {
  readonly description: string;
  /** Tells it from other steps in the log, so it must stay the same in every release. */
  readonly identity: readonly unknown[];
  /** Gives `found` if its work was already done. */
  run(context: StepContext): Promise<'found' | void>;
  /** Gives the step that undoes it, or null if none is needed. Without it, the step is irreversible. */
  readonly inverse?: () => Step | null;
}

export interface IdentifiedStep extends Step {
  readonly id: string;
}

function withSortedKeys(_key: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** Ids do not depend on position, so that a step can be put in before one that failed. */
export function identify(steps: readonly Step[]): IdentifiedStep[] {
  const counts = new Map<string, number>();
  return steps.map((step) => {
    const hash = createHash('sha256').update(JSON.stringify(step.identity, withSortedKeys)).digest('hex').slice(0, 16);
    counts.set(hash, (counts.get(hash) ?? 0) + 1);
    return { ...step, id: `${hash}.${counts.get(hash)}` };
  });
}

/** A name in a description: bare if it is plain. */
export function quoted(name: string): string {
  return /^[\w-]+$/.test(name) ? name : JSON.stringify(name);
}

/** For a step that would create what exists; `differences` names the properties that are not as asked. */
export function foundAlike(what: string, differences: readonly string[], advice: string): 'found' {
  if (differences.length === 0) return 'found';
  throw new MigrationError(
    'definition_conflict',
    `The ${what} exists, but differs in ${differences.join(', ')}. ${advice}`,
  );
}
