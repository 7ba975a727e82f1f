import { existsSync } from 'node:fs';
import path from 'node:path';
import { resolveTsx } from 'arango-ecto/migrate/internal';

export const INSTALL_TSX = 'npm install --save-dev tsx';

/** The project's tsx, or else one that was installed beside this package. */
export function findTsx(folder: string): string | undefined {
  return resolveTsx(path.join(folder, 'package.json'));
}

/**
 * Hooks tsx into `require`, in ESM projects too. Its `tsImport` would load a second copy of this package, which would
 * then be the one that knows the classes.
 */
export function enableTypeScript(folder: string): boolean {
  const tsx = findTsx(folder);
  if (!tsx) return false;
  // tsx would look in the working directory, which --config may have left.
  const tsconfig = path.join(folder, 'tsconfig.json');
  if (existsSync(tsconfig)) process.env.TSX_TSCONFIG_PATH ??= tsconfig;
  (require(tsx) as { register(): unknown }).register();
  return true;
}
