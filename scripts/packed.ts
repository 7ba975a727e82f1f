// Installs the product as a user would: from a tarball or from git, into a project outside the checkout.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

export const root = path.join(__dirname, '..');

/** Runs a program and gives its output. A failure's message holds all that it printed. */
export async function run(cwd: string, command: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  // npm passes its settings down to scripts, and they would point a nested npm back at the checkout.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_(local_)?prefix|ARANGO_|ADB_)/.test(name),
  );
  try {
    const options = { cwd, env: { ...Object.fromEntries(inherited), ...env }, maxBuffer: 2 ** 26 };
    return (await promisify(execFile)(command, args, options)).stdout;
  } catch (cause) {
    const { stdout = '', stderr = '' } = cause as { stdout?: string; stderr?: string };
    throw new Error(`${command} ${args.join(' ')} failed in ${cwd}:\n${stdout}${stderr}`, { cause });
  }
}

/** A temporary folder that is removed by `using`, or by `remove`. */
export function scratchFolder(): { path: string; remove(): void } & Disposable {
  const folder = mkdtempSync(path.join(tmpdir(), 'arango-ecto-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  return { path: folder, remove, [Symbol.dispose]: remove };
}

/** Copies what git tracks or would track, as it is in the working tree. */
export async function copyCheckout(target: string): Promise<void> {
  const list = (...flags: string[]): Promise<string> => run(root, 'git', ['ls-files', '-z', ...flags]);
  const deleted = new Set((await list('--deleted')).split('\0'));
  for (const file of (await list('--cached', '--others', '--exclude-standard')).split('\0')) {
    if (!deleted.has(file)) cpSync(path.join(root, file), path.join(target, file));
  }
}

/** Runs `npm pack` on a copy, so that builds in parallel never share a dist folder. Gives the tarball's path. */
export async function pack(folder: string): Promise<string> {
  const copy = path.join(folder, 'source');
  const isOwn = (file: string): boolean => !/^(\.git|\.tmp|dist|node_modules)$/.test(path.basename(file));
  cpSync(root, copy, { recursive: true, filter: isOwn });
  symlinkSync(path.join(root, 'node_modules'), path.join(copy, 'node_modules'), 'junction');
  await run(copy, 'npm', ['pack', '--pack-destination', folder]);
  return path.join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
  );
}

/** Makes a project with these packages installed. */
export async function createProject(folder: string, packages: string[], manifest: object = {}): Promise<string> {
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ name: 'application', private: true, ...manifest }));
  await run(folder, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
  return folder;
}
