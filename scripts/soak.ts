// Sends mixed operations through three endpoints that fail at random, and checks every write against the database.
// Usage: tsx scripts/soak.ts [--operations 100000] [--seed 1]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { runSoak } from './soak/run';

const AUTH = { username: 'root', password: 'soak' };
const TIME_LIMIT = 20 * 60_000;
/** Code is still being compiled in the first rounds, so the heap is compared with this one's. */
const WARM_ROUND = 3;
const MOST_HEAP_GROWTH = 1.15;

/** The engine runs in a process of its own, so that the heap that is measured is the client's. */
async function serveEngine(): Promise<void> {
  const { startEmbedded } = require('arango-ecto/embedded') as typeof import('arango-ecto/embedded');
  const engine = await startEmbedded({ rootPassword: AUTH.password });
  process.on('disconnect', () => process.exit()).send?.(engine.url);
}

function heapAfterCollection(): number {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  return process.memoryUsage().heapUsed;
}

async function soak(operations: number, seed: number): Promise<string[]> {
  if (!Number.isInteger(operations) || operations < 100 || !Number.isInteger(seed)) {
    return ['--operations must be a whole number of at least 100, and --seed a whole number.'];
  }
  const engine = fork(__filename, ['--engine']);
  const [url] = (await once(engine, 'message')) as [string];
  const heaps: number[] = [];
  function onRound(done: number, sockets: number): void {
    heaps.push(heapAfterCollection());
    console.log(`${done} operations: heap ${(heaps.at(-1)! / 2 ** 20).toFixed(1)} MiB, ${sockets} sockets`);
  }

  const run = runSoak({ url, auth: AUTH, operations, seed, onRound });
  const { writes, errors, violations } = await run.finally(() => engine.disconnect());
  console.log({ seed, writes, errors });
  const growth = heaps.at(-1)! / heaps[WARM_ROUND - 1]!;
  return growth > MOST_HEAP_GROWTH ? [...violations, `The heap grew ${growth.toFixed(2)} times.`] : violations;
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      operations: { type: 'string', default: '100000' },
      seed: { type: 'string', default: '1' },
      engine: { type: 'boolean' },
    },
  });
  if (values.engine) return serveEngine();
  setTimeout(() => assertNone(['The run did not end within its time limit.']), TIME_LIMIT).unref();
  assertNone(await soak(Number(values.operations), Number(values.seed)));
  console.log('soak: ok');
}

function assertNone(violations: string[]): void {
  if (violations.length === 0) return;
  console.error(violations.slice(0, 20).join('\n'));
  process.exit(1);
}

void main();
