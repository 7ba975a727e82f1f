import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { codeOf, isRecord, messageOf, MigrationError } from '../errors';
import type { MigrationId } from '../results';
import type { Migration } from '../steps/migration';
import { importFile } from './import-file';

/** What a migration file exports: `change`, or `up` and perhaps `down`. */
export interface MigrationModule {
  change?: (migration: Migration) => unknown;
  up?: (migration: Migration) => unknown;
  down?: (migration: Migration) => unknown;
}

/** A migration that is loaded. */
export interface MigrationSource extends MigrationId, MigrationModule {
  /** Without one, an edit goes unnoticed. */
  checksum?: string;
}

const SCRIPT = /\.[cm]?[jt]s$/;
const NOT_A_MIGRATION = /\.(d|test|spec)\.[cm]?[jt]s$/;
const FILE_NAME = /^(\d+)[_-](.+)\.[cm]?[jt]s$/;

export function labelOf({ version, name }: MigrationId): string {
  return `${version}_${name}`;
}

export function compareVersions(a: { version: string }, b: { version: string }): number {
  return Number(BigInt(a.version) - BigInt(b.version));
}

/**
 * Ignores what a checkout or an editor changes unasked: line ends, a byte order mark, and blank space at the end.
 * The prefix names the language, because a compiled file cannot be compared with its source.
 */
export function checksumOf(fileName: string, text: string): string {
  const normal = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  return `${fileName.slice(-2)}:${createHash('sha256').update(normal.trimEnd()).digest('hex')}`;
}

/** True only if both checksums are known, are of one language, and differ. */
export function checksumsDiffer(a: string | null | undefined, b: string | null | undefined): boolean {
  const languageOf = (checksum: string): string | undefined => /^([jt]s):/.exec(checksum)?.[1];
  return a != null && b != null && a !== b && languageOf(a) === languageOf(b);
}

function problemOf(source: MigrationSource): string | undefined {
  if (typeof source.version !== 'string' || !/^\d{1,40}$/.test(source.version)) return 'Its version must be digits.';
  if (typeof source.name !== 'string' || source.name === '') return 'It needs a name.';
  const { change, up, down } = source;
  const isValid = change ? !up && !down : up !== undefined;
  if (isValid && [change, up, down].every((it) => it === undefined || typeof it === 'function')) return undefined;
  return 'It must export either the function change, or the functions up and down.';
}

/** Checks migrations, and puts them in order. */
export function checkSources(sources: readonly MigrationSource[]): MigrationSource[] {
  for (const source of sources) {
    if (!isRecord(source)) throw new MigrationError('invalid_migration', 'Each migration must be an object.');
    const problem = problemOf(source);
    if (problem) throw new MigrationError('invalid_migration', `${labelOf(source)} is no migration. ${problem}`);
  }
  const sorted = sources.toSorted(compareVersions);
  const twin = sorted.findIndex((source, at) => at > 0 && compareVersions(source, sorted[at - 1]!) === 0);
  if (twin < 0) return sorted;
  throw new MigrationError(
    'invalid_migration',
    `${labelOf(sorted[twin - 1]!)} and ${labelOf(sorted[twin]!)} have the same version. ` +
      'Renumber the one that has not run; or, if one is compiled from the other, keep them in separate folders.',
  );
}

/** The scripts whose names start with a digit. Others may hold what migrations share. */
export async function migrationFiles(folder: string): Promise<(MigrationId & { fileName: string })[]> {
  const names = (await readdir(folder)).filter((it) => /^\d/.test(it) && SCRIPT.test(it) && !NOT_A_MIGRATION.test(it));
  return names.map((fileName) => {
    const [, version, name] = FILE_NAME.exec(fileName) ?? [];
    if (version && name) return { version, name, fileName };
    const advice = 'Name it VERSION_NAME, as in 20260105093000_create_users.ts.';
    throw new MigrationError('invalid_migration', `${join(folder, fileName)} is no migration. ${advice}`);
  });
}

async function loadFile(path: string, id: MigrationId): Promise<MigrationSource> {
  try {
    const checksum = checksumOf(path, await readFile(path, 'utf8'));
    const exported = (await importFile(path, checksum)) as MigrationModule & { default?: MigrationModule };
    const { change, up, down } = exported.change || exported.up ? exported : (exported.default ?? exported);
    return { ...id, checksum, change, up, down };
  } catch (cause) {
    throw new MigrationError('invalid_migration', `${path} could not be loaded: ${messageOf(cause)}`, { cause });
  }
}

/** Loads the migrations of a folder, in order. With `optional`, a folder that does not exist has none. */
export async function loadMigrations(folder: string, options: { optional?: boolean } = {}): Promise<MigrationSource[]> {
  const path = resolve(folder);
  const files = await migrationFiles(path).catch((cause: unknown) => {
    if (cause instanceof MigrationError) throw cause;
    const isMissing = codeOf(cause) === 'ENOENT';
    if (isMissing && options.optional) return [];
    const problem = isMissing ? 'does not exist' : `cannot be read (${messageOf(cause)})`;
    const message = `The folder of migrations, ${path}, ${problem}. Create it, or correct the option migrations.`;
    throw new MigrationError('invalid_config', message, { cause });
  });
  const sources: MigrationSource[] = [];
  for (const { fileName, ...id } of files) sources.push(await loadFile(join(path, fileName), id));
  return checkSources(sources);
}
