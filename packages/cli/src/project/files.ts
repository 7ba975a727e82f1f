import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { CliError } from '../errors';

function alreadyThere(file: string): CliError {
  return new CliError('file_exists', `${file} exists, and was left as it is. Add --force to replace it.`);
}

/** Fails before work is spent on a file that may not be written. */
export function requireWritable(file: string, force: boolean | undefined): void {
  if (!force && existsSync(file)) throw alreadyThere(file);
}

/** Writes a file and its folders. Only `force` replaces one that exists. */
export async function createFile(file: string, content: string, force?: boolean): Promise<void> {
  await mkdir(path.dirname(file), { recursive: true });
  try {
    await writeFile(file, content, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'EEXIST' ? alreadyThere(file) : error;
  }
}
