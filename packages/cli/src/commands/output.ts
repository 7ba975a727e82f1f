import { statSync } from 'node:fs';
import path from 'node:path';
import type { Context } from '../context';
import { createFile, requireWritable } from '../project/files';

/** The value of `--out` that means standard output. */
export const STDOUT = '-';

/** Checks `--out` now, and gives the function that writes there. A folder gets a file named `fallback`. */
export function openOutput(
  context: Context,
  { out, force }: { out: string; force?: boolean },
  fallback: string,
): (content: string, summary: string) => Promise<void> {
  if (out === STDOUT) return async (content) => context.terminal.raw(content);
  const given = path.resolve(context.host.cwd, out);
  const isFolder =
    statSync(given, { throwIfNoEntry: false })?.isDirectory() ?? (/[/\\]$/.test(out) || !path.extname(out));
  const file = isFolder ? path.join(given, fallback) : given;
  requireWritable(file, force);
  return async (content, summary) => {
    await createFile(file, content, force);
    context.terminal.status('Wrote', `${context.relative(file)}: ${summary}`);
  };
}
