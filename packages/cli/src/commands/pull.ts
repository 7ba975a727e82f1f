import path from 'node:path';
import type { Database } from 'arango-ecto/driver';
import { didYouMean } from 'arango-ecto/errors';
import { MIGRATION_LOG } from 'arango-ecto/migrate';
import type { Command } from 'commander';
import type { Context } from '../context';
import { CliError } from '../errors';
import { usingDatabase } from '../project/connection';
import { buildModel } from '../pull/model/build-model';
import { writeSource } from '../pull/source/write-source';
import { surveyDatabase } from '../pull/survey/survey';
import { counted } from '../terminal';
import { examples, notEmpty, wholeNumber } from './options';
import { openOutput } from './output';

interface PullFlags {
  out?: string;
  force?: boolean;
  sample: number;
  scan: boolean;
  camelCase?: boolean;
}

const DEFAULT_FILE = 'src/pulled.ts';

async function chooseCollections(database: Database, wanted: readonly string[]): Promise<string[]> {
  const all = (await database.collections.list()).map(({ name }) => name).filter((name) => name !== MIGRATION_LOG);
  const unknown = wanted.find((name) => !all.includes(name));
  if (unknown !== undefined) {
    const problem = `${database.name} has no collection ${JSON.stringify(unknown)}.`;
    throw new CliError('nothing_to_pull', `${problem} ${didYouMean(unknown, all)}`);
  }
  if (all.length > 0) return wanted.length > 0 ? [...new Set(wanted)] : all;
  throw new CliError('nothing_to_pull', `${database.name} has no collections. Choose a database with --database.`);
}

async function pull(context: Context, wanted: string[], flags: PullFlags): Promise<void> {
  const { terminal, project } = context;
  const { out = path.join(project.root, DEFAULT_FILE), force, sample, scan, camelCase = false } = flags;
  const write = openOutput(context, { out, force }, 'index.ts');
  const survey = await usingDatabase(project.connection, async (database) => {
    const collections = await chooseCollections(database, wanted);
    const onCollection = (name: string, done: number): void => terminal.progress(name, done, collections.length);
    return surveyDatabase(database, { collections, sample, scan, onCollection });
  });
  const model = buildModel(survey, { camelCase });
  const { schemas, views, graphs, notes } = model;
  const counts = [
    counted(schemas.length, 'collection'),
    counted(views.length, 'view'),
    counted(graphs.length, 'graph'),
  ];
  await write(writeSource(model), counts.join(', '));
  for (const note of notes) terminal.warning(note);
}

export function definePull(program: Command, context: Context): void {
  program
    .command('pull')
    .description('write schema classes for an existing database')
    .argument('[collections...]', 'only these; by default all')
    .option('-o, --out <file>', `where to write, or - for stdout (default: ${DEFAULT_FILE})`, notEmpty)
    .option('-f, --force', 'replace the file if it exists')
    .option('--sample <count>', 'documents to read from each collection', wholeNumber(1), 1000)
    .option('--no-scan', 'trust the sample: do not have the server search the rest for documents that differ')
    .option('--camel-case', 'name the attribute first_name firstName')
    .addHelpText(
      'after',
      examples(
        ['pull', `writes ${DEFAULT_FILE}`],
        ['pull users posts --out -', 'prints two classes'],
        ['pull --sample 200 --no-scan', 'light on a large database'],
      ),
    )
    .action((collections, flags) => pull(context, collections, flags));
}
