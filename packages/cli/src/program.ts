import { Command, CommanderError } from 'commander';
import { defineDb } from './commands/db';
import { defineDiagram } from './commands/diagram';
import { defineInit } from './commands/init';
import { defineMigrate, defineRollback } from './commands/migrate';
import { defineMigration } from './commands/migration';
import { examples, notEmpty } from './commands/options';
import { definePull } from './commands/pull';
import { defineServe } from './commands/serve';
import { defineStatus } from './commands/status';
import { Context } from './context';
import { CliError, describeError, ExitCode } from './errors';
import type { Host } from './host';
import { CONFIG_FILE } from './project/config';

const COMMANDS = [
  ...[defineInit, defineServe, defineDb, defineMigration, defineMigrate, defineRollback, defineStatus],
  ...[definePull, defineDiagram],
];

const FIRST_STEPS = examples(
  ['init', 'set a project up'],
  ['db create', 'create its database'],
  ['migration generate add_users', 'write what the classes need'],
  ['migrate', 'apply it'],
  ['help migrate', 'the flags of a command'],
);
const EXIT_CODES = 'Exit codes: 0 success, 1 failure, 2 wrong usage, 3 drift (status --check), 130 interrupted.';

/** Commander quotes the arguments that it refuses, and a mistyped flag may carry a password. */
function withoutSecrets(message: string): string {
  return message.replace(/(unknown option '[^=']*)=.*'/, "$1'").replace(/(\/\/|')[^\s/']*:\S*@/g, '$1…@');
}

function defineProgram(program: Command, context: Context): void {
  const { stdout, stderr } = context.host;
  // The same path in the source and in dist.
  const { version } = require('../../../package.json') as { version: string };
  program
    .description('Migrations and tools for ArangoDB projects that use arango-ecto.')
    .version(version)
    .option('-c, --config <file>', `the configuration (default: the nearest ${CONFIG_FILE})`, notEmpty)
    .option('--no-config', 'read no configuration')
    .option('--url <url>', 'the server, in place of the configured one', notEmpty)
    .option('-d, --database <name>', 'the database, in place of the configured one', notEmpty)
    .option('--debug', 'print the stack of an error')
    .addHelpText('after', `${FIRST_STEPS}\n\n${EXIT_CODES}`)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: (text) => {
        const message = withoutSecrets(text.replace(/^error: /, '').trimEnd());
        context.terminal.error(message, 'Add --help for the usage, with examples.');
      },
    })
    .exitOverride();
  for (const define of COMMANDS) define(program, context);
}

/** Stacks alone, since the other properties of an error can hold a request or a document. */
function stacksOf(error: unknown, depth = 0): string {
  const { stack = error, cause } = Object(error) as Error;
  return cause === undefined || depth > 5 ? String(stack) : `${stack}\nCaused by ${stacksOf(cause, depth + 1)}`;
}

/** Runs one command line, and gives its exit code. */
export async function run(args: readonly string[], host: Host): Promise<number> {
  const program = new Command('arango-ecto');
  const context = new Context(host, () => program.opts());
  defineProgram(program, context);
  try {
    await program.parseAsync(args, { from: 'user' });
    return ExitCode.success;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.success : ExitCode.usage;
    const { message, code, hint } = describeError(error);
    context.terminal.error(code ? `${message} [${code}]` : message, hint);
    if (program.opts().debug) host.stderr.write(`${stacksOf(error)}\n`);
    if (context.wasInterrupted) return ExitCode.interrupted;
    return error instanceof CliError ? error.exitCode : ExitCode.failure;
  } finally {
    context.terminal.endProgress();
  }
}
