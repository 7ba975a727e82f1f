// How the results and events of a migrator are shown.
import type { DifferenceNote, MigrationEvent, MigrationId, RunResult } from 'arango-ecto/migrate';
import type { Terminal } from '../terminal';

export const labelOf = ({ version, name }: MigrationId): string => `${version}_${name}`;

export function showSteps(terminal: Terminal, steps: readonly string[]): void {
  for (const step of steps) terminal.line(`  ${step}`);
}

export function showNotes(terminal: Terminal, notes: readonly DifferenceNote[]): void {
  for (const { message } of notes) terminal.status('Note:', message, 'yellow');
}

/** Reports a run as it goes, so that what was done is on screen if it fails. */
export function showEvent(terminal: Terminal, event: MigrationEvent): void {
  if (event.type === 'waiting') terminal.status('Waiting', `for ${event.holder} in ${event.database}`, 'yellow');
  else if (event.type === 'warning') terminal.warning(`${event.database}: ${event.message}`);
  else if (event.type === 'step') terminal.progress(event.description, event.index, event.total);
  else if (event.type === 'documents') terminal.progress(event.description, event.done, event.total);
  else if (event.type === 'migrated') {
    const text = `${labelOf(event.migration)} in ${event.database} (${Math.round(event.duration)} ms)`;
    terminal.status(event.direction === 'up' ? 'Applied' : 'Reverted', text);
  }
}

/** What the events of a run have not told. A dry run has none. */
export function showResult(terminal: Terminal, { database, direction, dryRun, migrations, warnings }: RunResult): void {
  for (const migration of dryRun ? migrations : []) {
    terminal.status(
      direction === 'up' ? 'Would apply' : 'Would revert',
      `${labelOf(migration)} in ${database}`,
      'yellow',
    );
    showSteps(terminal, migration.steps);
  }
  if (migrations.length === 0) terminal.line(`Nothing to ${direction === 'up' ? 'apply' : 'revert'} in ${database}.`);
  for (const warning of dryRun ? warnings : []) terminal.warning(`${database}: ${warning}`);
}
