// Loads a script wherever the caller runs: under tsx, ts-node or jest, or on plain Node, in either module system.
import { pathToFileURL } from 'node:url';
import { codeOf, messageOf } from '../errors';

type Tsx = { require: (path: string, from: string) => unknown };

const UNREADABLE = [
  'ERR_REQUIRE_ESM',
  'ERR_REQUIRE_ASYNC_MODULE',
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX',
  'ERR_UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING',
  // Node's own type stripping finds no import that lacks its extension.
  'ERR_MODULE_NOT_FOUND',
];

const loadedChecksums = new Map<string, string>();

function needsAnotherLoader(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'SyntaxError' || UNREADABLE.includes(codeOf(error) as string);
}

function findTsx(path: string): Tsx | undefined {
  // Node's own loader, even where a test runner has replaced `require`.
  const { createRequire } = process.getBuiltinModule('node:module');
  for (const from of [path, __filename]) {
    try {
      return createRequire(from)('tsx/cjs/api') as Tsx;
    } catch (error) {
      if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
}

/** A file whose checksum has changed since it was loaded is loaded afresh. */
export async function importFile(path: string, checksum: string): Promise<unknown> {
  const isStale = (loadedChecksums.get(path) ?? checksum) !== checksum;
  if (!loadedChecksums.has(path)) loadedChecksums.set(path, checksum);
  let failure: unknown;
  try {
    if (isStale) delete require.cache[require.resolve(path)];
    const exported: unknown = require(path);
    // Neither Node nor jest forgets a module of the other's kind, so an edited one goes through tsx.
    if (!isStale || !findTsx(path)) return exported;
  } catch (error) {
    if (!needsAnotherLoader(error)) throw error;
    failure = error;
  }
  const isTypeScript = path.endsWith('ts');
  const tsx = codeOf(failure) === 'ERR_REQUIRE_ASYNC_MODULE' ? undefined : findTsx(path);
  if (tsx) return tsx.require(path, path);
  try {
    return await import(`${pathToFileURL(path).href}?${checksum}`);
  } catch (cause) {
    if (!isTypeScript || !needsAnotherLoader(cause)) throw cause;
    const advice =
      'Nothing here reads TypeScript: install tsx (npm install --save-dev tsx), or compile the migrations.';
    throw new Error(`${messageOf(failure)}. ${advice}`, { cause });
  }
}
