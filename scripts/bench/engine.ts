/**
 * How the embedded engine starts and scales. Usage: tsx scripts/bench/engine.ts [SMALL LARGE]
 * Each engine runs compiled, in a process of its own, and is measured over HTTP. It fails if a target is missed.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Client } from 'undici';
import { median } from './measure';
import { transpileFolder } from './transpile';

const ROOT = path.join(__dirname, '../..');
const COMPILED = path.join(ROOT, '.tmp', `bench-engine-${process.pid}`);
const READY_TARGET_MS = 300;
const RATIO_TARGET = 2;
const ROUNDS = 15;
const IMPORT_BATCH = 20_000;

/** Prints the URL, and the time from before `require` until a first query has been answered. */
const ENGINE_PROGRAM = `
  const started = performance.now();
  require(process.argv[1]).startEmbedded().then(({ url }) => {
    const report = () => console.log(JSON.stringify({ url, readyMs: performance.now() - started }));
    require('node:http').request(url + '/_api/cursor', { method: 'POST' }, report).end('{"query":"RETURN 1"}');
  });`;

/** Each finds exactly one document for the number `n`. */
const LOOKUPS = {
  key: `FOR d IN items FILTER d._key == CONCAT('k', n)`,
  index: `FOR d IN items FILTER d.number == n`,
  edge: `FOR d IN items FILTER d._from == CONCAT('items/k', n)`,
  search: `FOR d IN catalog SEARCH d.word == CONCAT('w', n)`,
};

interface Subject {
  readonly readyMs: number;
  send<Answer>(method: string, route: string, body?: unknown): Promise<Answer>;
  stop(): Promise<void>;
}

interface Loaded extends Subject {
  readonly size: number;
}

async function startEngine(): Promise<Subject> {
  const options = ['--max-old-space-size=4096', '-e', ENGINE_PROGRAM, COMPILED];
  const child = spawn(process.execPath, options, { stdio: ['ignore', 'pipe', 'inherit'] });
  process.once('exit', () => child.kill());
  const [line] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const { url, readyMs } = JSON.parse(String(line)) as { url: string; readyMs: number };
  const client = new Client(url);
  return {
    readyMs,
    async send<Answer>(method: string, route: string, body?: unknown) {
      const response = await client.request({ method, path: `/_api/${route}`, body: JSON.stringify(body) });
      const text = await response.body.text();
      if (response.statusCode >= 300) throw new Error(`${method} ${route} failed: ${text}`);
      return JSON.parse(text) as Answer;
    },
    async stop() {
      await client.close();
      child.kill();
    },
  };
}

async function load(size: number): Promise<Loaded> {
  const engine = await startEngine();
  await engine.send('POST', 'collection', { name: 'items', type: 3 });
  await engine.send('POST', 'index?collection=items', { type: 'persistent', fields: ['number'] });
  await engine.send('POST', 'view', {
    name: 'catalog',
    type: 'arangosearch',
    links: { items: { fields: { word: {} } } },
  });
  for (let first = 0; first < size; first += IMPORT_BATCH) {
    const edges = Array.from({ length: Math.min(IMPORT_BATCH, size - first) }, (_, at) => {
      const n = first + at;
      return { _key: `k${n}`, _from: `items/k${n}`, _to: `items/k${(n * 7) % size}`, number: n, word: `w${n}` };
    });
    await engine.send('POST', 'import?collection=items&type=list&complete=true', edges);
  }
  const query = `FOR d IN catalog SEARCH d.word == 'w0' OPTIONS { waitForSync: true } RETURN 1`;
  await engine.send('POST', 'cursor', { query });
  return { ...engine, size };
}

async function lookUp(engine: Loaded, loop: string, count: number): Promise<void> {
  const numbers = Array.from({ length: count }, () => Math.floor(Math.random() * engine.size));
  const body = { query: `FOR n IN @numbers ${loop} RETURN d.number`, bindVars: { numbers } };
  const { result } = await engine.send<{ result: number[] }>('POST', 'cursor', body);
  if (result.join() !== numbers.join()) throw new Error(`"${loop}" found the wrong documents`);
}

async function beginAndAbort(engine: Loaded): Promise<void> {
  const body = { collections: { write: 'items' } };
  const { result } = await engine.send<{ result: { id: string } }>('POST', 'transaction/begin', body);
  await engine.send('DELETE', `transaction/${result.id}`);
}

/** The median microseconds of a call on each engine. They take turns, so that noise hits both alike. */
async function measure(engines: Loaded[], calls: number, call: (engine: Loaded) => Promise<void>): Promise<number[]> {
  const series = engines.map((engine) => ({ engine, samples: [] as number[] }));
  for (let round = -ROUNDS; round < ROUNDS; round++) {
    for (const { engine, samples } of series) {
      const started = performance.now();
      for (let done = 0; done < calls; done++) await call(engine);
      // The rounds below zero warm up.
      if (round >= 0) samples.push(((performance.now() - started) * 1000) / calls);
    }
  }
  return series.map(({ samples }) => median(samples));
}

async function measureReady(): Promise<number> {
  const samples: number[] = [];
  while (samples.length < 7) {
    const engine = await startEngine();
    samples.push(engine.readyMs);
    await engine.stop();
  }
  return median(samples);
}

/** Prints a row, and returns its ratio. */
function report(name: string, [small = NaN, large = NaN]: number[]): number {
  console.log(`| ${name} | ${small.toFixed(1)} | ${large.toFixed(1)} | ${(large / small).toFixed(2)} |`);
  return large / small;
}

async function main([small = 100_000, large = 1_000_000]: number[]): Promise<void> {
  process.setMaxListeners(20).once('exit', () => rmSync(COMPILED, { recursive: true, force: true }));
  transpileFolder(path.join(ROOT, 'packages/embedded/src'), COMPILED);
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
  const readyMs = await measureReady();
  console.log(`Ready in ${readyMs.toFixed(0)} ms\n`);
  const engines = [await load(small), await load(large)];
  console.log(`| Operation | µs with ${small} | µs with ${large} | Ratio |\n|-|-|-|-|`);
  const ratios = [report('begin and abort a transaction', await measure(engines, 100, beginAndAbort))];
  for (const [name, loop] of Object.entries(LOOKUPS)) {
    ratios.push(report(`${name}, one a request`, await measure(engines, 100, (engine) => lookUp(engine, loop, 1))));
    const bulk = await measure(engines, 3, (engine) => lookUp(engine, loop, 1000));
    ratios.push(
      report(
        `${name}, each of 1,000 in a query`,
        bulk.map((micros) => micros / 1000),
      ),
    );
  }
  await Promise.all(engines.map((engine) => engine.stop()));
  if (readyMs < READY_TARGET_MS && ratios.every((ratio) => ratio <= RATIO_TARGET)) return;
  console.error(`Missed: ready in under ${READY_TARGET_MS} ms, and no ratio above ${RATIO_TARGET}.`);
  process.exitCode = 1;
}

void main(process.argv.slice(2).map(Number));
