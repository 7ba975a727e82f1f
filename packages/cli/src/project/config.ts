import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { type Config, defineConfig } from 'arango-ecto/migrate';
import { CliError, describeError } from '../errors';
import type { Host } from '../host';
import { INSTALL_TSX } from './typescript';

export const CONFIG_FILE = 'arango-ecto.config.ts';
const CONFIG_FILES = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `arango-ecto.config.${extension}`);

/** The configuration file in this very folder. */
export function configIn(folder: string): string | undefined {
  return CONFIG_FILES.map((name) => path.join(folder, name)).find(existsSync);
}

/** The nearest configuration file. The search ends at a package's root, so it never finds that of another project. */
export function findConfig(folder: string): string | undefined {
  const isTop = path.dirname(folder) === folder || existsSync(path.join(folder, 'package.json'));
  return configIn(folder) ?? (isTop ? undefined : findConfig(path.dirname(folder)));
}

function tsxMissing(file: string, kind: string): CliError {
  return new CliError(
    'tsx_missing',
    `${file} is ${kind}, which arango-ecto loads with tsx, and tsx is not installed. It is an optional peer ` +
      `dependency: run \`${INSTALL_TSX}\`, or name a compiled CommonJS configuration with --config.`,
  );
}

/** The place in the project's own code where an error arose, which stands in for the whole stack. */
function placeOf(error: unknown, folder: string): string {
  const frames = String((error as Error | undefined)?.stack).split('\n');
  // The compiler's helpers, such as __decorateElement, have no line in the source.
  const own = frames.find((line) => /^\s+at (?!__)/.test(line) && line.includes(folder) && !/node_modules/.test(line));
  return own ? `\n  at ${own.slice(own.indexOf(folder)).replace(/\)$/, '')}` : '';
}

function exportOf(file: string, host: Host): unknown {
  const folder = path.dirname(file);
  const hasTsx = host.enableTypeScript(folder);
  if (!hasTsx && file.endsWith('ts')) throw tsxMissing(file, 'TypeScript');
  try {
    const exported = require(file) as { __esModule?: boolean; default?: unknown; [Symbol.toStringTag]?: string };
    return exported.__esModule || exported[Symbol.toStringTag] === 'Module' ? exported.default : exported;
  } catch (cause) {
    const { message, code } = describeError(cause);
    if (!hasTsx && code === 'ERR_REQUIRE_ESM') throw tsxMissing(file, 'an ES module');
    const advice = /top-level await/i.test(message)
      ? '\nThe configuration, and all that it imports, must do without top-level await.'
      : placeOf(cause, folder);
    const reason = message.replace(/\nRequire stack:.*/s, '');
    throw new CliError('invalid_config', `${file} could not be loaded: ${reason}${advice}`, { cause });
  }
}

export function loadConfig(file: string, host: Host): Config {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new CliError('config_not_found', `There is no file ${file}. Correct --config, or run \`arango-ecto init\`.`);
  }
  const exported = exportOf(file, host);
  if (typeof exported === 'object' && exported !== null && !('then' in exported)) return defineConfig(exported);
  throw new CliError(
    'invalid_config',
    `${file} exports no configuration. End it with \`export default defineConfig({ connection, schemas, migrations })\`.`,
  );
}
