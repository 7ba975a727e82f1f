import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Writable } from 'node:stream';
import { connect } from 'arango-ecto/driver';
import { startEmbedded } from 'arango-ecto/embedded';
import { scratchFolder } from '../../../scripts/packed';
import { run } from '../src/program';

function recorder(isTTY, onText) {
  let text = '';
  const stream = new Writable({
    write(chunk, _encoding, done) {
      text += chunk;
      onText?.(text);
      done();
    },
  });
  return { stream: Object.assign(stream, { isTTY, columns: 100 }), text: () => text };
}

/** An engine for the tests of one file, and projects whose commands run in this process and reach only that engine. */
export function useProjects() {
  let engine, pool, scratch;
  let count = 0;

  beforeAll(async () => {
    engine = await startEmbedded({ requireWith: true });
    // Whatever a test leaves out of its configuration, the driver finds here.
    for (const name of Object.keys(process.env)) if (/^(ARANGO|ADB)_/.test(name)) delete process.env[name];
    process.env.ARANGO_URL = engine.url;
    pool = connect({ endpoints: engine.url });
    scratch = scratchFolder();
  });

  afterAll(async () => {
    await pool.close();
    await engine.close();
    scratch.remove();
  });

  return async function openProject(files = {}, { createDatabase = true } = {}) {
    const name = `project_${++count}`;
    const folder = path.join(scratch.path, name);
    if (createDatabase) await pool.databases.create(name);
    const project = {
      name,
      folder,
      url: engine.url,
      database: pool.withDatabase(name),
      read: (file) => readFileSync(path.join(folder, file), 'utf8'),
      list: (inner = '.') => readdirSync(path.join(folder, inner)).sort(),
      write(file, content) {
        mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
        writeFileSync(path.join(folder, file), content);
      },
      async cli(command, { tty = false, onOutput, signal = new AbortController().signal, ...host } = {}) {
        const [stdout, stderr] = [recorder(tty, onOutput), recorder(tty)];
        // Jest's own require compiles TypeScript.
        const defaults = { cwd: folder, env: {}, interruption: () => signal, enableTypeScript: () => true };
        const args = Array.isArray(command) ? command : command.split(' ');
        const code = await run(args, { ...defaults, stdout: stdout.stream, stderr: stderr.stream, ...host });
        return { code, stdout: stdout.text(), stderr: stderr.text() };
      },
    };
    const config = `export default { connection: ${JSON.stringify({ endpoints: engine.url, database: name })} };`;
    const all = { 'package.json': '{}', 'arango-ecto.config.ts': config, ...files };
    for (const [file, content] of Object.entries(all)) if (content !== null) project.write(file, content);
    return project;
  };
}
