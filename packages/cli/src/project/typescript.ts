import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

export const INSTALL_TSX = 'npm install --save-dev tsx';

/** The project's tsx, or else one that was installed beside this package. */
export function findTsx(folder: string): string | undefined {
  for (const from of [path.join(folder, 'package.json'), __filename]) {
    try {
      return createRequire(from).resolve('tsx/cjs/api');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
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
