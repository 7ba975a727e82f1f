import { type MigrateOptions, MigrationError, type RollbackOptions, type RunOptions } from 'arango-ecto/migrate';
import { type Command, Option } from 'commander';
import type { Context } from '../context';
import { examples, notEmpty, wholeNumber } from './options';
import { showEvent, showResult } from './reports';

interface MigrateFlags extends MigrateOptions {
  /** True for those of the configuration. */
  tenants?: string[] | true;
}

const DRY_RUN = 'print the steps, and change nothing';

function watched({ terminal, signal }: Context): RunOptions {
  return { signal, onProgress: (event) => showEvent(terminal, event) };
}

async function migrate(context: Context, { tenants, ...flags }: MigrateFlags): Promise<void> {
  const { terminal } = context;
  await using migrator = context.project.openMigrator();
  const options = { ...flags, ...watched(context) };
  if (!tenants) return showResult(terminal, await migrator.migrate(options));

  let failure: MigrationError | undefined;
  const databases = tenants === true ? undefined : tenants;
  const outcomes = await migrator.migrateTenants({ ...options, databases }).catch((error: unknown) => {
    if (!(error instanceof MigrationError && error.tenants)) throw error;
    failure = error;
    return error.tenants;
  });
  if (outcomes.length === 0) terminal.line('There are no tenants.');
  for (const outcome of outcomes) if (outcome.ok) showResult(terminal, outcome.result);
  if (failure) throw failure;
}

async function rollback(context: Context, flags: RollbackOptions): Promise<void> {
  await using migrator = context.project.openMigrator();
  showResult(context.terminal, await migrator.rollback({ ...flags, ...watched(context) }));
}

export function defineMigrate(program: Command, context: Context): void {
  program
    .command('migrate')
    .description('apply the pending migrations')
    .option('--to <migration>', 'stop after this version or name', notEmpty)
    .option('--dry-run', DRY_RUN)
    .option('--tenants [databases...]', 'migrate these databases instead, or the `tenants` of the configuration')
    .addHelpText(
      'after',
      examples(
        ['migrate', 'all that are pending'],
        ['migrate --to 20260105093000 --dry-run', 'what would run up to that one'],
        ['migrate --tenants acme globex', 'in two databases'],
      ),
    )
    .action((flags) => migrate(context, flags));
}

export function defineRollback(program: Command, context: Context): void {
  program
    .command('rollback')
    .description('revert the last migration, or several')
    .addOption(new Option('--step <count>', 'revert this many').argParser(wholeNumber(1)).conflicts(['to', 'all']))
    .addOption(
      new Option('--to <migration>', 'revert those after this version or name, which stays applied')
        .argParser(notEmpty)
        .conflicts('all'),
    )
    .option('--all', 'revert every migration')
    .option('--dry-run', DRY_RUN)
    .addHelpText(
      'after',
      examples(
        ['rollback', 'the last one'],
        ['rollback --step 2', 'the last two'],
        ['rollback --to create_users --dry-run', 'what would be reverted'],
      ),
    )
    .action((flags) => rollback(context, flags));
}
