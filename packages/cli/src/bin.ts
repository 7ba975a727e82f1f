#!/usr/bin/env node
import { createRequire } from 'node:module';
import path from 'node:path';
import { run } from './program';
import { enableTypeScript } from './project/typescript';

/** The command of the project's own copy of the package, since one copy cannot read the classes of another. */
function projectCommand(): string {
  const from = createRequire(path.join(process.cwd(), 'package.json'));
  try {
    const manifest = from.resolve('arango-ecto/package.json');
    const folder = path.dirname(manifest);
    return __filename.startsWith(folder + path.sep) ? __filename : path.join(folder, from(manifest).bin['arango-ecto']);
  } catch {
    return __filename;
  }
}

/** The first signal asks the command to stop. A second one ends the process as usual. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'];
  const stop = (): void => {
    for (const signal of signals) process.off(signal, stop);
    controller.abort();
  };
  for (const signal of signals) process.on(signal, stop);
  return controller.signal;
}

async function main(): Promise<void> {
  const { stdout, stderr, env } = process;
  for (const stream of [stdout, stderr]) {
    // A reader such as `head` may leave early, which must not stop a migration.
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  const host = { cwd: process.cwd(), env, stdout, stderr, interruption, enableTypeScript };
  const code = await run(process.argv.slice(2), host);
  await Promise.all([stdout, stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))));
  // The project's modules may have left timers or sockets open.
  process.exit(code);
}

const command = projectCommand();
if (command === __filename) void main();
else require(command);
