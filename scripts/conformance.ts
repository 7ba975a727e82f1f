/**
 * Replays recorded answers of ArangoDB against the embedded engine.
 * Usage: tsx scripts/conformance.ts FOLDER [arguments for the runners, such as --verbose]
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { startEmbedded } from 'arango-ecto/embedded';

interface Suite {
  readonly runner: string;
  readonly cases: string;
  /** The share of cases, in percent, that must pass. The rest may be refused with error 9, but none answered wrongly. */
  readonly floor: number;
}

const SUITES: readonly Suite[] = [
  { runner: 'aql.mjs', cases: 'aql.jsonl', floor: 98 },
  { runner: 'aql.mjs', cases: 'aql-rejections.jsonl', floor: 98 },
  { runner: 'http.mjs', cases: 'http.jsonl', floor: 95 },
];

/**
 * Cases whose expected answer contradicts their own source. They still run, and count against the floor.
 *
 * subqueries-L83 expects `FOR elem IN (RETURN 1..3) RETURN elem` to give three rows. The same page of the manual says
 * that a subquery always gives an array of its rows, and this one has a single row, the range.
 */
const DISPUTED = ['subqueries-L83'];

/** Returns what is wrong with the outcome, if anything. */
async function run(folder: string, { runner, cases, floor }: Suite, extra: string[]): Promise<string | undefined> {
  const engine = await startEmbedded({ rootPassword: '' });
  try {
    const options = ['--url', engine.url, '--cases', path.join(folder, cases), '--min', String(floor), ...extra];
    const child = spawn(process.execPath, [path.join(folder, runner), ...options], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    let output = '';
    child.stdout.on('data', (chunk) => (output += chunk)).pipe(process.stdout);
    const [exitCode] = await once(child, 'close');
    const wrong = /(\d+) wrong, \d+ refused[^\n]*\s*$/.exec(output)?.[1];
    if (wrong === undefined) return 'the runner printed no summary';
    const undisputed = Number(wrong) - DISPUTED.filter((name) => output.includes(`WRONG ${name} `)).length;
    if (undisputed > 0) return `${undisputed} answered wrongly`;
    return exitCode === 0 ? undefined : `under the floor of ${floor}%`;
  } finally {
    await engine.close();
  }
}

async function main([folder, ...extra]: string[]): Promise<number> {
  if (!folder || SUITES.some(({ runner }) => !existsSync(path.join(folder, runner)))) {
    console.error('Usage: tsx scripts/conformance.ts FOLDER, where FOLDER holds aql.mjs, http.mjs and their cases.');
    return 2;
  }
  const faults: string[] = [];
  for (const suite of SUITES) {
    console.log(`\n${suite.cases}`);
    const fault = await run(folder, suite, extra);
    if (fault) faults.push(`${suite.cases}: ${fault}`);
  }
  for (const fault of faults) console.error(`FAILED ${fault}`);
  return faults.length > 0 ? 1 : 0;
}

void main(process.argv.slice(2)).then((exitCode) => (process.exitCode = exitCode));
