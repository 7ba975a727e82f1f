import type { MigrationStatus, Status } from 'arango-ecto/migrate';
import type { Command } from 'commander';
import type { Context } from '../context';
import { CliError } from '../errors';
import type { Terminal, Tone } from '../terminal';
import { examples } from './options';
import { labelOf, showNotes, showSteps } from './reports';

const STATES: Record<MigrationStatus['state'], { tone: Tone; remark?: string }> = {
  applied: { tone: 'green' },
  pending: { tone: 'yellow' },
  partial: { tone: 'red', remark: 'stopped part-way' },
  changed: { tone: 'red', remark: 'edited after it ran' },
  missing: { tone: 'red', remark: 'it ran, but has no file' },
};

function show(terminal: Terminal, { database, migrations, difference, drift }: Status): void {
  terminal.line(migrations.length > 0 ? `Migrations of ${database}:` : `${database} has no migrations.`);
  for (const migration of migrations) {
    const { tone, remark = migration.appliedAt?.toISOString() } = STATES[migration.state];
    terminal.status(`  ${migration.state}`, `${labelOf(migration)}${remark ? ` (${remark})` : ''}`, tone);
  }
  if (difference?.steps.length) {
    terminal.status('Drift:', 'the database differs from the classes. These steps would make it fit:', 'yellow');
    showSteps(terminal, difference.steps);
  }
  showNotes(terminal, difference?.notes ?? []);
  if (!drift) terminal.status('Up to date:', difference ? 'the database fits the classes.' : 'no schemas to compare.');
}

async function status(context: Context, { check, json }: { check?: boolean; json?: boolean }): Promise<void> {
  await using migrator = context.project.openMigrator();
  const result = await migrator.status();
  if (json) context.terminal.raw(`${JSON.stringify(result, null, 2)}\n`);
  else show(context.terminal, result);
  if (!check || !result.drift) return;
  const advice = result.migrations.every(({ state }) => state === 'applied')
    ? 'does not fit the classes. `arango-ecto migration generate NAME` writes what is lacking.'
    : 'does not match the migration files. `arango-ecto migrate` applies them, or says what is in the way.';
  throw new CliError('drift', `The database ${result.database} ${advice}`);
}

export function defineStatus(program: Command, context: Context): void {
  program
    .command('status')
    .description('list the migrations, and how the database differs from the classes')
    .option('--check', 'exit with 3 on drift: a migration that is not applied as written, or any difference')
    .option('--json', 'print the status as JSON')
    .addHelpText('after', examples(['status', 'for a look'], ['status --check', 'for CI']))
    .action((flags) => status(context, flags));
}
