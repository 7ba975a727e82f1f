// Loads a script wherever the caller runs: under tsx, ts-node or jest, or on plain Node, in either module system.
import { realpathSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { pathToFileURL } from 'node:url';
import { codeOf, messageOf } from '../errors';

type Tsx = { register: () => () => void; require: Pick<NodeJS.Require, 'cache'> };

const UNREADABLE = [
  'ERR_REQUIRE_ESM',
  'ERR_REQUIRE_ASYNC_MODULE',
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX',
  'ERR_UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING',
  // Node's own type stripping finds no import that lacks its extension.
  'ERR_MODULE_NOT_FOUND',
  'MODULE_NOT_FOUND',
];

const loaded = new Map<string, { checksum: string; exported: unknown }>();

function needsAnotherLoader(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'SyntaxError' || UNREADABLE.includes(codeOf(error) as string);
}

/** Loads with Node's own loader, which tsx extends. Jest replaces `require` and `createRequire`, but not this. */
function nodeRequire(path: string): unknown {
  return new Module(path).require(path);
}

/** The path of the tsx that a file would import, or else of one that was installed beside this package. */
export function resolveTsx(file: string): string | undefined {
  for (const from of [file, __filename]) {
    try {
      return createRequire(from).resolve('tsx/cjs/api');
    } catch (error) {
      if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
}

function findTsx(path: string): Tsx | undefined {
  const resolved = resolveTsx(path);
  return resolved === undefined ? undefined : (nodeRequire(resolved) as Tsx);
}

function requireWithTsx(tsx: Tsx, path: string): unknown {
  const unregister = tsx.register();
  try {
    delete tsx.require.cache[realpathSync(path)];
    return nodeRequire(path);
  } finally {
    unregister();
  }
}

async function load(path: string, checksum: string): Promise<unknown> {
  // Jest never forgets a module, nor Node an ES module, so a file that was edited since goes through tsx.
  const reloader = loaded.has(path) && findTsx(path);
  if (reloader) return requireWithTsx(reloader, path);
  let failure: unknown;
  try {
    delete require.cache[require.resolve(path)];
    return require(path);
  } catch (error) {
    if (!needsAnotherLoader(error)) throw error;
    failure = error;
  }
  const tsx = codeOf(failure) !== 'ERR_REQUIRE_ASYNC_MODULE' && findTsx(path);
  if (tsx) return requireWithTsx(tsx, path);
  try {
    return await import(`${pathToFileURL(path).href}?${checksum}`);
  } catch (cause) {
    if (!path.endsWith('ts')) throw cause;
    const advice = 'If nothing here reads TypeScript, install tsx (npm install --save-dev tsx) or compile the file.';
    throw new Error(`${messageOf(failure)}\n${advice}`, { cause });
  }
}

/** The exports of a script, which is loaded again once its checksum changes. */
export async function importFile(path: string, checksum: string): Promise<unknown> {
  if (loaded.get(path)?.checksum !== checksum) loaded.set(path, { checksum, exported: await load(path, checksum) });
  return loaded.get(path)!.exported;
}
