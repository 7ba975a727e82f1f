// Compiles every package into dist/. Plain JavaScript, because an install from git has TypeScript and nothing else.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const ts = require('typescript');
const root = path.join(import.meta.dirname, '..');
const dist = path.join(root, 'dist');

/** Makes imports between packages relative, so that the inner packages need no public entry in `exports`. */
function linkPackages(file) {
  let text = readFileSync(file, 'utf8');
  for (const { fileName, pos } of ts.preProcessFile(text, true, true).importedFiles.reverse()) {
    const [scope, name = scope, entry = 'index'] = fileName.split('/');
    if (scope !== 'arango-ecto') continue;
    const relative = path.relative(path.dirname(file), path.join(dist, name, 'src', `${entry}.js`));
    const start = text.indexOf(fileName, pos);
    const specifier = (relative.startsWith('.') ? '' : './') + relative.replaceAll(path.sep, '/');
    text = text.slice(0, start) + specifier + text.slice(start + fileName.length);
  }
  writeFileSync(file, text);
}

rmSync(dist, { recursive: true, force: true });
const tsc = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', 'tsconfig.build.json'], {
  cwd: root,
  stdio: 'inherit',
});
if (tsc.status !== 0) process.exit(tsc.status ?? 1);
for (const file of readdirSync(dist, { recursive: true })) {
  if (/\.(js|d\.ts)$/.test(file)) linkPackages(path.join(dist, file));
}
