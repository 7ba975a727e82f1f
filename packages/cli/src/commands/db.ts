import type { CopyOptions, Database } from 'arango-ecto/driver';
import { MIGRATION_LOG } from 'arango-ecto/migrate';
import { type Command, Option } from 'commander';
import type { Context } from '../context';
import { CliError } from '../errors';
import { readUrl, usingDatabase } from '../project/connection';
import { counted } from '../terminal';
import { examples, notEmpty, wholeNumber } from './options';

interface CopyFlags {
  toUrl?: string;
  structureOnly?: boolean;
  merge?: boolean;
  overwrite?: boolean;
  batchSize?: number;
}

const SYSTEM = '_system';

/** Works on the named database, or else on the configured one. */
function onDatabase(context: Context, name: string | undefined, work: (it: Database) => Promise<void>): Promise<void> {
  const flag = context.flags.database;
  if (name !== undefined && flag !== undefined && name !== flag) {
    throw new CliError('invalid_usage', `Two databases were named, ${name} and ${flag}. Leave out --database.`);
  }
  const { connection } = context.project;
  return usingDatabase({ ...connection, database: name ?? connection.database }, work);
}

function refuseSystem({ name }: Database, participle: string): void {
  if (name !== SYSTEM) return;
  throw new CliError(
    'invalid_usage',
    `${SYSTEM} cannot be ${participle}. Name a database as an argument, or under \`connection\` in the configuration.`,
  );
}

async function create({ terminal }: Context, database: Database): Promise<void> {
  refuseSystem(database, 'created');
  const isNew = await database.databases.create(database.name, { ifNotExists: true });
  if (isNew) terminal.status('Created', `the database ${database.name} (${database.url})`);
  else terminal.line(`The database ${database.name} already exists (${database.url}).`);
}

async function drop({ terminal }: Context, database: Database, { yes }: { yes?: boolean }): Promise<void> {
  refuseSystem(database, 'dropped');
  const subject = `the database ${database.name} (${database.url})`;
  if (!yes) {
    throw new CliError('confirmation_required', `This would delete ${subject} and all its data. Add --yes to do it.`);
  }
  if (await database.databases.drop(database.name, { ifExists: true })) terminal.status('Dropped', subject);
  else terminal.line(`The database ${database.name} does not exist (${database.url}).`);
}

async function requireEmpty(target: Database): Promise<void> {
  if (!(await target.databases.exists(target.name)) || (await target.collections.list()).length === 0) return;
  throw new CliError(
    'target_not_empty',
    `Nothing was copied, as ${target.name} already has collections. Where a key is taken, --merge keeps the ` +
      "target's document and --overwrite replaces it.",
  );
}

async function copy({ terminal }: Context, source: Database, target: Database, flags: CopyFlags): Promise<void> {
  const overwriteMode = flags.overwrite ? 'replace' : flags.merge ? 'ignore' : undefined;
  if (!overwriteMode && source.url !== target.url) await requireEmpty(target);
  const options: CopyOptions = {
    overwriteMode,
    batchSize: flags.batchSize,
    // An index is built in one call, which takes as long as the collection is large.
    timeout: Infinity,
    onProgress: ({ collection, copied, total }) => terminal.progress(collection, copied, total ?? copied),
  };
  const copied = await source.copy.database(target, { ...options, documents: !flags.structureOnly });
  // Without the log, migrations would run again on a structure that already has them.
  if (flags.structureOnly && (await source.collections.exists(MIGRATION_LOG))) {
    await source.copy.collection(MIGRATION_LOG, { database: target, collection: MIGRATION_LOG }, options);
  }
  for (const it of copied) terminal.line(`  ${it.collection}: ${counted(it.copied, 'document')}`);
  terminal.status('Copied', `${flags.structureOnly ? 'the structure of ' : ''}${source.url} to ${target.url}`);
}

async function copyTo(context: Context, source: Database, name: string, flags: CopyFlags): Promise<void> {
  if (flags.toUrl === undefined) return copy(context, source, source.withDatabase(name), flags);
  const { database = name } = readUrl(flags.toUrl);
  if (database !== name) {
    throw new CliError('invalid_usage', `Two targets were named, ${name} and ${database}. Leave /_db out of --to-url.`);
  }
  // The configuration's login and headers are for its own server alone.
  return usingDatabase({ endpoints: flags.toUrl, database }, (target) => copy(context, source, target, flags));
}

export function defineDb(program: Command, context: Context): void {
  const db = program
    .command('db')
    .description('create, drop or copy a database')
    .addHelpText('after', examples(['db create', 'the configured database'], ['db copy shop_backup', 'a copy of it']));
  db.command('create')
    .description('create the database, unless it exists')
    .argument('[name]', 'in place of the configured database', notEmpty)
    .addHelpText('after', examples(['db create', 'the configured database'], ['db create shop_test', 'another one']))
    .action((name) => onDatabase(context, name, (database) => create(context, database)));
  db.command('drop')
    .description('delete the database and all its data')
    .argument('[name]', 'in place of the configured database', notEmpty)
    .option('-y, --yes', 'confirm; without it nothing is dropped')
    .addHelpText(
      'after',
      examples(['db drop --yes', 'the configured database'], ['db drop shop_test --yes', 'another']),
    )
    .action((name, flags) => onDatabase(context, name, (database) => drop(context, database, flags)));
  db.command('copy')
    .description('copy collections, documents, indexes, analyzers, views and graphs to another database')
    .usage('[options] [source] <target>')
    .argument('<source>', 'left out, it is the configured database', notEmpty)
    .argument('[target]', 'created if it is missing', notEmpty)
    .option('--to-url <url>', 'the server of the target, if it is another', notEmpty)
    .option('--structure-only', 'copy no documents but the log of migrations')
    .option('--merge', 'copy into a target that has collections, and keep its documents')
    .addOption(new Option('--overwrite', 'the same, but replace documents with the same key').conflicts('merge'))
    .option('--batch-size <count>', 'documents in each request (default: 1000)', wholeNumber(1))
    .addHelpText(
      'after',
      examples(
        ['db copy shop_backup', 'from the configured database'],
        ['db copy template acme --structure-only', 'a new tenant'],
        ['db copy shop --to-url http://127.0.0.1:8530', 'to another server'],
      ),
    )
    .action((first: string, second: string | undefined, flags: CopyFlags) => {
      const [source, target] = second === undefined ? [undefined, first] : [first, second];
      return onDatabase(context, source, (database) => copyTo(context, database, target, flags));
    });
}
