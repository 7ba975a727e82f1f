// Checks the package as users get it. Usage: tsx scripts/check-package.ts [PROGRAM.ts]
// The program, by default the README's example, must compile and run under each way of building.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { extractExamples } from './doc-examples';
import { copyCheckout, createProject, pack, root, run, scratchFolder } from './packed';

const TOOLS = ['typescript@~6.0.3', '@types/node@20', 'tsx@4', 'zod@4'];
const COMPILER = {
  target: 'es2022',
  module: 'node20',
  strict: true,
  skipLibCheck: false,
  types: ['node'],
  outDir: 'out',
};
const DIALECTS = {
  'standard decorators': {},
  experimentalDecorators: { experimentalDecorators: true },
  'experimentalDecorators with metadata': { experimentalDecorators: true, emitDecoratorMetadata: true },
};

const IMPORTS = `
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { from, Repo } from 'arango-ecto';
const require = createRequire(import.meta.url);
assert.equal(Repo, require('arango-ecto').Repo);
assert.equal(typeof from, 'function');
const heavy = /[\\\\/](embedded|cli|testing|migrate|nestjs|zod|class-transformer|commander|ajv)[\\\\/]/;
assert.deepEqual(Object.keys(require.cache).filter((file) => heavy.test(file)), []);
for (const entry of ['', '/driver', '/embedded', '/migrate', '/testing']) {
  const imported = await import('arango-ecto' + entry);
  assert.deepEqual(Object.keys(require('arango-ecto' + entry)).filter((name) => !(name in imported)), []);
}
`;

const bin = (name: string): string => path.join(root, 'node_modules', '.bin', name);

async function checkProject(project: string, source: string, program: string): Promise<void> {
  const write = (name: string, text: string): void => writeFileSync(path.join(project, name), text);
  const report = (way: string, output: string): void =>
    console.log(`${source}, ${way}: ${output.trim().split('\n').at(-1)}`);
  write('program.ts', program);
  for (const [dialect, options] of Object.entries(DIALECTS)) {
    write('tsconfig.json', JSON.stringify({ compilerOptions: { ...COMPILER, ...options }, files: ['program.ts'] }));
    await run(project, 'npx', ['tsc']);
    const output = await run(project, process.execPath, ['out/program.js']);
    assert.notEqual(output, '', 'The program ended without a word.');
    report(dialect, output);
    assert.equal(await run(project, 'npx', ['tsx', 'program.ts']), output);
    report(`${dialect} under tsx`, output);
  }
  write('imports.mjs', IMPORTS);
  await run(project, process.execPath, ['imports.mjs']);
  report('imports from ESM', 'ok');
}

/** A repository with the working tree as its one commit. */
async function gitUrl(folder: string): Promise<string> {
  await copyCheckout(folder);
  const identity = ['-c', 'user.name=arango-ecto', '-c', 'user.email=check@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']])
    await run(folder, 'git', args);
  return `git+${pathToFileURL(folder).href}`;
}

async function main(): Promise<void> {
  const [file] = process.argv.slice(2);
  const program = file
    ? readFileSync(file, 'utf8')
    : extractExamples(readFileSync(path.join(root, 'README.md'), 'utf8')).program!;
  using scratch = scratchFolder();
  const tarball = await pack(scratch.path);
  console.log(await run(scratch.path, bin('publint'), ['run', tarball, '--strict']));
  console.log(await run(scratch.path, bin('attw'), [tarball]));
  const sources = { tarball, git: await gitUrl(path.join(scratch.path, 'repository')) };
  for (const [source, location] of Object.entries(sources)) {
    await checkProject(await createProject(path.join(scratch.path, source), [location, ...TOOLS]), source, program);
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
