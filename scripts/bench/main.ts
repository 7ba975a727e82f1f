/**
 * What the ORM costs its process, beside arangojs, undici and Kysely. Usage: npm run bench -- [--profile] [ROW...]
 * It measures the package in dist/, and fails if a target is missed.
 */
import { fork } from 'node:child_process';
import { rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { measure, messageOf } from './measure';
import { type Row, ROWS } from './rows';
import { transpileFolder } from './transpile';

// Inside the checkout, the name of the package leads to dist/ through the `exports` of its package.json.
const FOLDER = path.join(__dirname, '../../.tmp', `bench-${process.pid}`);
const PROFILES = path.join(FOLDER, '../profiles');

function rowNamed(name: string): Row {
  const row = ROWS.find((it) => it.name === name);
  if (row) return row;
  throw new Error(`There is no row "${name}". Choose from ${ROWS.map((it) => it.name).join(', ')}.`);
}

/** Prints a line for each ratio, and tells whether all targets are met. */
function report({ name, unit, ratios }: Row, costs: ReadonlyMap<string, number>): boolean {
  const columns = (side: string): string => `${side} | ${costs.get(side)!.toFixed(1)} ${unit}`;
  let areAllMet = true;
  for (const [side, base, target] of ratios) {
    const ratio = costs.get(side)! / costs.get(base)!;
    const verdict = target === undefined ? '' : ratio <= target ? 'yes' : 'NO';
    console.log(
      `| ${name} | ${columns(side)} | ${columns(base)} | ${ratio.toFixed(2)} | ${target ?? ''} | ${verdict} |`,
    );
    areAllMet &&= verdict !== 'NO';
  }
  return areAllMet;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options: { profile: { type: 'boolean' } }, allowPositionals: true });
  const rows = positionals.length > 0 ? positionals.map(rowNamed) : ROWS;
  process.once('exit', () => rmSync(FOLDER, { recursive: true, force: true }));
  transpileFolder(__dirname, FOLDER);
  const server = fork(path.join(FOLDER, 'canned-server.js'), { execArgv: [] });
  const nodeFlags = values.profile ? ['--cpu-prof', `--cpu-prof-dir=${PROFILES}`] : [];
  const stage = { folder: FOLDER, url: await messageOf<string>(server), nodeFlags };

  console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}\n`);
  console.log('| Row | Ours | Median | Against | Median | Ratio | Target | Met |\n|-|-|-|-|-|-|-|-|');
  for (const row of rows) if (!report(row, await measure(stage, row))) process.exitCode = 1;
  server.disconnect();
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exit(2);
});
