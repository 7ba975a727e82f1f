import { createMigration, type GenerateOptions } from 'arango-ecto/migrate';
import { Argument, type Command } from 'commander';
import type { Context } from '../context';
import { examples, notEmpty } from './options';
import { showNotes, showSteps } from './reports';

async function createEmpty(context: Context, name: string): Promise<void> {
  context.terminal.status('Created', context.relative(await createMigration(context.project.migrations, name)));
}

async function generate(context: Context, name: string, options: GenerateOptions): Promise<void> {
  const { terminal } = context;
  await using migrator = context.project.openMigrator();
  const { path, source, steps, notes } = await migrator.generate(name, options);
  if (source === undefined) {
    terminal.line('No changes: there is nothing to migrate, so no file was written.');
  } else if (path === undefined) {
    terminal.raw(source);
    // The source alone goes to stdout, so that it can be piped.
    for (const { message } of notes) terminal.warning(message);
    return;
  } else {
    terminal.status('Created', context.relative(path));
    showSteps(terminal, steps);
  }
  showNotes(terminal, notes);
}

async function mark(context: Context, migration: string, state: 'applied' | 'pending'): Promise<void> {
  await using migrator = context.project.openMigrator();
  await migrator.mark(migration, state);
  context.terminal.status('Marked', `${migration} as ${state}`);
}

export function defineMigration(program: Command, context: Context): void {
  const migration = program
    .command('migration')
    .description('write a migration file, or correct the log')
    .addHelpText(
      'after',
      examples(['migration generate add_posts', 'from the classes'], ['migration new fill_slugs', 'an empty one']),
    );
  migration
    .command('new')
    .description('write an empty migration')
    .argument('<name>', 'a few words for the name of the file')
    .addHelpText('after', examples(['migration new fill_slugs', 'writes VERSION_fill_slugs.ts']))
    .action((name) => createEmpty(context, name));
  migration
    .command('generate')
    .description('write a migration from the difference between the classes and the database')
    .argument('<name>', 'a few words for the name of the file')
    .option('--drop', 'also drop what no class describes, collections with their documents too')
    .option('--from-empty', 'compare with an empty database, for the first migration of an existing one')
    .option('--dry-run', 'print the source, and write no file')
    .addHelpText(
      'after',
      examples(
        ['migration generate add_posts', 'writes no file if nothing differs'],
        ['migration generate tidy_up --drop --dry-run', 'shows what would be dropped'],
      ),
    )
    .action((name, options) => generate(context, name, options));
  migration
    .command('mark')
    .description('record a migration as applied or as pending, and run none of its steps')
    .argument('<migration>', 'its version or name', notEmpty)
    .addArgument(new Argument('<state>', 'what the log should say').choices(['applied', 'pending']))
    .addHelpText('after', examples(['migration mark 20260105093000 applied', 'its work is done, or its edit is fine']))
    .action((name, state) => mark(context, name, state));
}
