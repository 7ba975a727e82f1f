// Turns migrations into the steps that are left to run, and refuses those that cannot run, before any does.
import { messageOf, MigrationError } from '../errors';
import { labelOf, type MigrationSource } from '../files/load';
import { FORMAT, type LogEntry, type LoggedStep } from '../log/format';
import type { Direction } from '../results';
import { Migration } from '../steps/migration';
import { type IdentifiedStep, identify, type Step } from '../steps/step';

/** One migration to run in one direction. */
export interface Job {
  source: MigrationSource;
  direction: Direction;
  /** As it is in the log; a new one has no `_rev`. */
  entry: LogEntry;
  /** Without those that an earlier attempt completed. */
  steps: IdentifiedStep[];
  warnings: string[];
}

export async function collectSteps(source: MigrationSource, direction: Direction): Promise<IdentifiedStep[]> {
  const steps: Step[] = [];
  let isOpen = true;
  const migration = new Migration((step) => {
    if (isOpen) return void steps.push(step);
    const advice = 'Await what the function starts, and inside `run` use the database that it is given.';
    throw new MigrationError('invalid_migration', `${labelOf(source)} added a step after it had returned. ${advice}`);
  });
  try {
    await (source.change ?? source[direction])?.(migration);
  } catch (cause) {
    const message = `Nothing was run, because ${labelOf(source)} failed at step ${steps.length + 1}: ${messageOf(cause)}`;
    throw new MigrationError('invalid_migration', message, { cause });
  }
  isOpen = false;
  return identify(steps);
}

export function newEntry({ version, name }: MigrationSource, sequence: number): LogEntry {
  const progress = { steps: [], begun: null, reverted: [] };
  return {
    _key: version,
    format: FORMAT,
    name,
    checksum: null,
    state: 'applying',
    sequence,
    appliedAt: null,
    ...progress,
  };
}

/** The steps that the log does not have yet. */
function remaining(source: MigrationSource, steps: IdentifiedStep[], logged: readonly LoggedStep[]): IdentifiedStep[] {
  const gone = logged.find(({ id }) => !steps.some((step) => step.id === id));
  if (!gone) return steps.filter((step) => !logged.some(({ id }) => step.id === id));
  throw new MigrationError(
    'migration_changed',
    `${labelOf(source)} has run its step "${gone.description}", which has since been changed or removed. ` +
      'Restore that step, and make the change in a later one.',
  );
}

export async function applyJob(source: MigrationSource, entry: LogEntry): Promise<Job> {
  const steps = remaining(source, await collectSteps(source, 'up'), entry.steps);
  return { source, direction: 'up', entry, steps, warnings: [] };
}

function irreversible(source: MigrationSource, reason: string): MigrationError {
  const message = `Nothing was reverted, because ${labelOf(source)} cannot be: ${reason}`;
  return new MigrationError('migration_irreversible', message);
}

async function downSteps(source: MigrationSource, entry: LogEntry): Promise<IdentifiedStep[]> {
  if (entry.appliedAt === null) {
    if (entry.steps.length === 0 && !entry.begun) return [];
    const advice = 'Migrate to finish it; or undo its steps by hand, and mark it as pending.';
    throw irreversible(source, `it stopped part-way, and its \`down\` undoes the whole. ${advice}`);
  }
  if (!source.down) throw irreversible(source, 'it has no `down`. Add one.');
  return collectSteps(source, 'down');
}

export async function revertJob(source: MigrationSource, entry: LogEntry): Promise<Job> {
  const warnings: string[] = [];
  const inverses: Step[] = [];
  if (source.change) {
    const forward = await collectSteps(source, 'up');
    const logged = [...entry.steps, ...(entry.begun ? [entry.begun] : [])];
    remaining(source, forward, logged);
    for (const { id, description, changed } of logged.toReversed()) {
      const { inverse } = forward.find((step) => step.id === id)!;
      if (!changed) warnings.push(`"${description}" is not undone, since ${labelOf(source)} had found that done.`);
      else if (inverse) inverses.push(...[inverse() ?? []].flat());
      else throw irreversible(source, `"${description}" has no opposite. Rewrite \`change\` as \`up\` and \`down\`.`);
    }
  }
  const steps = source.change ? identify(inverses) : await downSteps(source, entry);
  return { source, direction: 'down', entry, steps: remaining(source, steps, entry.reverted), warnings };
}
