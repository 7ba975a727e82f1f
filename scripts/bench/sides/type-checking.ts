// Each round runs the compiler in a new process, on a generated project.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cpuTime, type Side } from './side';
import { kyselyProject, ourProject, type Project } from './type-projects';

const COMPILER_OPTIONS = { target: 'es2022', module: 'node20', types: ['node'], strict: true, skipLibCheck: true };

function typeChecking(name: string, project: Project): Side {
  return () => {
    const folder = path.join(__dirname, name);
    mkdirSync(folder, { recursive: true });
    for (const [file, text] of Object.entries(project)) writeFileSync(path.join(folder, file), text);
    const files = Object.keys(project).map((file) => path.join(folder, file));
    return async () => {
      const ts = require('typescript') as typeof import('typescript');
      const { options } = ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, folder);
      const [micros, faults] = await cpuTime(() => ts.getPreEmitDiagnostics(ts.createProgram(files, options)));
      assert.equal(ts.formatDiagnostics(faults.slice(0, 5), ts.createCompilerHost(options)), '');
      return micros / 1000;
    };
  };
}

export const ours = typeChecking('typed-ours', ourProject());
export const kysely = typeChecking('typed-kysely', kyselyProject());
