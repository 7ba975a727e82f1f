import { once } from 'node:events';
import type { Command } from 'commander';
import type { Context } from '../context';
import { CliError } from '../errors';
import { usingDatabase } from '../project/connection';
import { examples, notEmpty, wholeNumber } from './options';

interface ServeFlags {
  port: number;
  host: string;
  password?: string;
  requireWith?: boolean;
}

async function serve(context: Context, { port, host, password, requireWith }: ServeFlags): Promise<void> {
  const { terminal, flags, signal } = context;
  if (flags.url)
    throw new CliError('invalid_usage', 'serve takes no --url. Say where to listen with --host and --port.');
  const { startEmbedded } = require('arango-ecto/embedded') as typeof import('arango-ecto/embedded');
  const rootPassword = password ?? context.host.env.ARANGO_ROOT_PASSWORD;
  const engine = await startEmbedded({ port, host, rootPassword, requireWith });
  try {
    const name = flags.database;
    if (name !== undefined) {
      const auth = { username: 'root', password: rootPassword ?? '' };
      await usingDatabase({ endpoints: engine.url, database: '_system', auth }, ({ databases }) =>
        databases.create(name, { ifNotExists: true }),
      );
    }
    terminal.status('Listening', `on ${engine.url}`);
    terminal.line('The embedded engine keeps its data in memory. Ctrl-C stops it, and the data is gone.');
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await engine.close();
  }
}

export function defineServe(program: Command, context: Context): void {
  program
    .command('serve')
    .description('run the embedded engine, an in-memory stand-in for ArangoDB')
    .option('-p, --port <port>', 'the port, or 0 for a free one', wholeNumber(0, 65535), 8529)
    .option('--host <host>', 'the address; beyond loopback it needs a password', notEmpty, '127.0.0.1')
    .option('--password <password>', 'check logins against this root password (default: ARANGO_ROOT_PASSWORD)')
    .option('--require-with', 'refuse a traversal without WITH, as a cluster does')
    .addHelpText(
      'after',
      examples(['serve', 'on 127.0.0.1:8529'], ['serve --port 0 --database shop', 'on a free port, with a database']),
    )
    .action((options) => serve(context, options));
}
