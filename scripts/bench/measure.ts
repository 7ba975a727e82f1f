import { type ChildProcess, fork } from 'node:child_process';
import path from 'node:path';
import type { Row, SideName } from './rows';

const WARM_UP_ROUNDS = 4;
const ROUNDS = 9;

/** Where the benchmark's own compiled files are, where its server listens, and the flags for each side's Node. */
export interface Stage {
  readonly folder: string;
  readonly url: string;
  readonly nodeFlags: string[];
}

/** The next message of a process. A failed check ends the process, and with it the benchmark. */
export function messageOf<T>(child: ChildProcess): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`${child.spawnargs.slice(1).join(' ')} ended without an answer.`));
    child.once('exit', fail).once('message', (message) => {
      child.off('exit', fail);
      resolve(message as T);
    });
  });
}

export function median(samples: readonly number[]): number {
  return samples.toSorted((left, right) => left - right)[samples.length >> 1]!;
}

async function start({ folder, url, nodeFlags }: Stage, [file, name, size]: SideName): Promise<ChildProcess> {
  const setting = JSON.stringify({ url, size });
  const worker = fork(path.join(folder, 'worker.js'), [file, name, setting], { execArgv: nodeFlags });
  await messageOf(worker);
  return worker;
}

function stop(worker: ChildProcess): Promise<unknown> {
  return new Promise((resolve) => worker.once('exit', resolve).disconnect());
}

/** The median cost of each side. They take turns, each going first in its turn, so that noise hits all alike. */
export async function measure(stage: Stage, { sides, isCold, rounds = ROUNDS }: Row): Promise<Map<string, number>> {
  const turns = Object.entries(sides).map(([label, side]) => ({ label, side, costs: [] as number[] }));
  const warm = new Map<string, ChildProcess>();
  for (let round = isCold ? 0 : -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const { label, side, costs } of turns) {
      const worker = warm.get(label) ?? (await start(stage, side));
      worker.send('run');
      const cost = await messageOf<number>(worker);
      if (round >= 0) costs.push(cost);
      if (isCold) await stop(worker);
      else warm.set(label, worker);
    }
    turns.push(turns.shift()!);
  }
  await Promise.all([...warm.values()].map(stop));
  return new Map(turns.map(({ label, costs }) => [label, median(costs)]));
}
