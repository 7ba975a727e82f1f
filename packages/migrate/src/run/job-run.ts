import type { Database } from 'arango-ecto/driver';
import { codeOf, messageOf, MigrationError } from '../errors';
import { labelOf } from '../files/load';
import { type LogEntry, type LoggedStep, MIGRATION_LOG } from '../log/format';
import { MigrationLog } from '../log/log';
import type { MigrationFailure, MigrationId } from '../results';
import type { IdentifiedStep, StepContext } from '../steps/step';
import type { Job } from './jobs';
import type { Reporter } from './reporter';

/** How far the present step is, and the heading for it if the run stops there. */
const HEADINGS = {
  'between steps': '',
  'in a step': 'Failed',
  'part-way': 'Failed part-way',
  unanswered: 'Unanswered, so perhaps done',
};

function explain(failure: MigrationFailure, heading: string, reason: string): string {
  const { database, direction, finished, migration, completedSteps, failedStep, remainingSteps } = failure;
  const [doing, done] = direction === 'up' ? ['Applying', 'Applied'] : ['Reverting', 'Reverted'];
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [`${title}:`, ...lines.map((line) => `  ${line}`)] : [];
  return [
    `${doing} ${labelOf(migration)} in ${database} failed: ${reason}`,
    ...section(`${done} before it`, finished.map(labelOf)),
    ...section('Steps done', completedSteps.length > 0 ? completedSteps : ['none']),
    ...section(heading, failedStep === undefined ? [] : [failedStep]),
    ...section('Not run', remainingSteps),
    `Remove the cause and ${direction === 'up' ? 'migrate' : 'roll back'} again: the steps that are done are skipped.`,
  ].join('\n');
}

/** Runs one migration, and records each step as soon as it is done, since the server cannot undo any. */
export class JobRun {
  readonly #database: Database;
  readonly #log: MigrationLog;
  readonly #job: Job;
  readonly #migration: MigrationId;
  readonly #reporter: Reporter;
  readonly #signal: AbortSignal;
  #entry: LogEntry;
  /** The steps that this attempt has completed, whether or not the log could be told. */
  #completed = 0;
  #state: keyof typeof HEADINGS = 'between steps';

  constructor(database: Database, job: Job, reporter: Reporter, signal: AbortSignal) {
    this.#database = database;
    this.#log = new MigrationLog(database);
    this.#job = job;
    this.#migration = { version: job.source.version, name: job.source.name };
    this.#reporter = reporter;
    this.#signal = signal;
    this.#entry = job.entry;
  }

  /** `finished` has the migrations that ran before, for the report of a failure. */
  async run(finished: MigrationId[]): Promise<void> {
    const { source, direction, steps } = this.#job;
    try {
      this.#signal.throwIfAborted();
      await this.#save({ state: direction === 'up' ? 'applying' : 'reverting' });
      for (const step of steps) await this.#runStep(step);
      if (direction === 'down') return await this.#log.remove(this.#entry);
      const { name, checksum = null } = source;
      await this.#save({ state: 'applied', name, checksum, begun: null, appliedAt: new Date().toISOString() });
    } catch (error) {
      // If the log cannot be written, it shows the migration as partial, which is safe.
      await this.#restoreIfUntouched().catch(() => undefined);
      throw this.#failure(finished, this.#signal.aborted ? this.#signal.reason : error);
    }
  }

  async #runStep(step: IdentifiedStep): Promise<void> {
    const { id, description } = step;
    const about = { migration: this.#migration, description };
    const logged = { id, description, changed: true };
    const call = { signal: this.#signal, timeout: Infinity };
    let isRecorded = false;
    const context: StepContext = {
      database: this.#database,
      log: this.#log,
      call,
      warn: (message) => this.#reporter.warn(message),
      progress: (done, total) => this.#reporter.emit({ type: 'documents', ...about, done, total }),
      begin: async () => {
        if (this.#job.direction === 'up') await this.#save({ begun: logged });
        this.#state = 'part-way';
      },
      atomically: async (write, work) => {
        this.#entry = await this.#database.transaction(
          async (transaction) => {
            await work(transaction);
            return this.#log.save({ ...this.#entry, ...this.#including(logged) }, transaction);
          },
          { ...call, write: [...write, MIGRATION_LOG], waitForSync: true, retries: 3 },
        );
        isRecorded = true;
      },
    };

    this.#reporter.emit({ type: 'step', ...about, index: this.#completed, total: this.#job.steps.length });
    this.#signal.throwIfAborted();
    this.#state = 'in a step';
    const outcome = await step.run(context).catch(async (error: unknown) => {
      if (codeOf(error) !== 'outcome_unknown' || this.#state === 'part-way') throw error;
      await context.begin().catch(() => undefined);
      this.#state = 'unanswered';
      throw error;
    });
    // What an earlier attempt began is this migration's work, even if this attempt found it done.
    const changed = outcome !== 'found' || this.#entry.begun?.id === id;
    this.#state = 'between steps';
    this.#completed++;
    if (!isRecorded) await this.#save(this.#including({ ...logged, changed }));
  }

  #including(step: LoggedStep): Partial<LogEntry> {
    const { steps, reverted, begun } = this.#entry;
    if (this.#job.direction === 'down') return { reverted: [...reverted, step] };
    return { steps: [...steps, step], begun: begun?.id === step.id ? null : begun };
  }

  async #save(changes: Partial<LogEntry>): Promise<void> {
    this.#entry = await this.#log.save({ ...this.#entry, ...changes });
  }

  /** An attempt that changed nothing leaves the migration as pending or as applied as it was. */
  async #restoreIfUntouched(): Promise<void> {
    const before = this.#job.entry;
    if (this.#completed > 0 || this.#state === 'part-way' || this.#state === 'unanswered' || this.#entry === before)
      return;
    if (before._rev) await this.#save({ state: before.state });
    else await this.#log.remove(this.#entry);
  }

  #failure(finished: MigrationId[], cause: unknown): MigrationError {
    const { direction, entry, steps } = this.#job;
    const descriptions = steps.map(({ description }) => description);
    const earlier = (direction === 'up' ? entry.steps : entry.reverted).map(({ description }) => description);
    const failure: MigrationFailure = {
      database: this.#database.name,
      direction,
      finished,
      migration: this.#migration,
      completedSteps: [...earlier, ...descriptions.splice(0, this.#completed)],
      failedStep: this.#state === 'between steps' ? undefined : descriptions.shift(),
      remainingSteps: descriptions,
    };
    const message = explain(failure, HEADINGS[this.#state], messageOf(cause));
    return new MigrationError('migration_failed', message, { cause, failure });
  }
}
