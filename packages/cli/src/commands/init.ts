import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import type { Context } from '../context';
import { quote } from '../literals';
import { CONFIG_FILE, configIn } from '../project/config';
import { readUrl } from '../project/connection';
import { createFile, requireWritable } from '../project/files';
import { findTsx, INSTALL_TSX } from '../project/typescript';
import { examples } from './options';

const LOCAL_ENGINE = 'http://127.0.0.1:8529';
const SCHEMA_MODULES = ['src/schemas', 'src/schemas/index'];

const FIRST_SCHEMAS = `import { Doc, Field, Incoming, Index, InsertedAt, Outgoing, Schema } from 'arango-ecto';

@Schema('users')
@Index(['email'], { unique: true })
export class User extends Doc {
  @Field('string') name!: string;
  @Field('string') email!: string;
  @InsertedAt() insertedAt!: Date;

  @Outgoing(() => Post) posts?: Post[];
}

@Schema('posts')
export class Post extends Doc {
  @Field('string') title!: string;

  @Incoming(() => User) authors?: User[];
}
`;

function configSource(schemas: string, endpoint: string, database: string): string {
  return `import { defineConfig } from 'arango-ecto/migrate';
import * as schemas from ${quote(schemas)};

export default defineConfig({
  // The login comes from ARANGO_USER and ARANGO_PASSWORD, unless you add \`auth\`.
  connection: {
    endpoints: process.env.ARANGO_URL || ${quote(endpoint)},
    database: process.env.ARANGO_DATABASE || ${quote(database)},
  },
  schemas,
  migrations: 'migrations',
});
`;
}

/** A manifest that is missing or broken costs only the defaults that it would have given. */
function readManifest(folder: string): { name?: unknown; type?: unknown } {
  try {
    return Object(JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')));
  } catch {
    return {};
  }
}

/** A name that every version of the server takes. */
function databaseName(projectName: string): string {
  const unscoped = projectName.replace(/^@.*\//, '');
  return (
    unscoped
      .replace(/^[^A-Za-z]+/, '')
      .replace(/[^\w-]+/g, '_')
      .slice(0, 64) || 'app'
  );
}

async function init(context: Context, { force }: { force?: boolean }): Promise<void> {
  const { terminal, flags, host } = context;
  const file = flags.config ? path.resolve(host.cwd, flags.config) : path.join(host.cwd, CONFIG_FILE);
  const root = path.dirname(file);
  requireWritable(flags.config ? file : (configIn(root) ?? file), force);

  const manifest = readManifest(root);
  const url = readUrl(flags.url ?? LOCAL_ENGINE);
  const projectName = typeof manifest.name === 'string' ? manifest.name : path.basename(root);
  const database = flags.database ?? url.database ?? databaseName(projectName);
  const schemas = SCHEMA_MODULES.find((name) => existsSync(path.join(root, `${name}.ts`))) ?? SCHEMA_MODULES[0];
  const specifier = `./${schemas}${manifest.type === 'module' ? '.js' : ''}`;

  const starters = [
    { own: `${schemas}.ts`, create: `${schemas}.ts`, content: FIRST_SCHEMAS },
    // Git keeps no empty folder.
    { own: 'migrations', create: 'migrations/.gitkeep', content: '' },
  ];
  for (const { own, create, content } of starters) {
    const isThere = existsSync(path.join(root, own));
    if (!isThere) await createFile(path.join(root, create), content);
    terminal.status(isThere ? 'Kept' : 'Created', context.relative(path.join(root, own)), isThere ? 'dim' : 'green');
  }
  await createFile(file, configSource(specifier, url.endpoint, database), force);
  terminal.status('Created', context.relative(file));
  if (url.hasLogin) terminal.warning('The login was not written down. Set ARANGO_USER and ARANGO_PASSWORD.');

  const steps = [
    ...(findTsx(root) ? [] : [`${INSTALL_TSX}  # to load TypeScript`]),
    ...(flags.url ? [] : ['npx arango-ecto serve  # in another terminal, unless ArangoDB is running']),
    'npx arango-ecto db create',
    'npx arango-ecto migration generate create_schema',
    'npx arango-ecto migrate',
  ];
  terminal.line(`\nNext:\n${steps.map((step) => `  ${step}`).join('\n')}`);
}

export function defineInit(program: Command, context: Context): void {
  program
    .command('init')
    .description(`write ${CONFIG_FILE}, a first schema file and the folder for migrations`)
    .option('-f, --force', 'replace the configuration; schemas and migrations are always kept')
    .addHelpText(
      'after',
      examples(
        ['init', 'for a local server'],
        ['init --url https://db.example.com:8529 --database shop', 'for another'],
      ),
    )
    .action((options) => init(context, options));
}
