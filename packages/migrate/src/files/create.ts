import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { MigrationError } from '../errors';
import { migrationFiles } from './load';
import { renderTemplate } from './render';

const LONGEST_NAME = 60;

/** `AddUsers` and `add users` become `add_users`. */
export function fileNameOf(name: string): string {
  const words = typeof name === 'string' ? name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').match(/[\p{L}\p{N}]+/gu) : null;
  if (words) return [...words.join('_').toLowerCase()].slice(0, LONGEST_NAME).join('');
  throw new MigrationError('invalid_argument', 'The name of a migration needs letters or digits, as in "add_users".');
}

/** The time in UTC; or, if a file has that version or a later one, the next after it. */
async function nextVersion(folder: string): Promise<bigint> {
  const now = BigInt(new Date().toISOString().replace(/\D/g, '').slice(0, 14));
  const taken = (await migrationFiles(folder)).map(({ version }) => BigInt(version));
  return taken.reduce((next, version) => (version >= next ? version + 1n : next), now);
}

export async function writeMigration(folder: string, fileName: string, source: string): Promise<string> {
  await mkdir(folder, { recursive: true });
  const path = resolve(folder, `${await nextVersion(folder)}_${fileName}.ts`);
  await writeFile(path, source, { flag: 'wx' });
  return path;
}

/** Writes an empty migration that sorts after all others in the folder, and gives its path. */
export async function createMigration(folder: string, name: string): Promise<string> {
  return writeMigration(folder, fileNameOf(name), renderTemplate());
}
