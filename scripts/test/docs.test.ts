import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { startEmbedded } from 'arango-ecto/embedded';
import ts from 'typescript';
import { extractExamples } from '../doc-examples';

const root = path.join(__dirname, '../..');
const pages = ['README.md', ...readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md') && page.includes(process.env.DOCS_PAGE ?? ''))
  .map((page) => ({ page, markdown: readFileSync(path.join(root, page), 'utf8') }))
  .map((entry) => ({ ...entry, ...extractExamples(entry.markdown) }));

let scratch;
const folderOf = (page) => path.join(scratch, path.basename(page, '.md'));
const written = [];

beforeAll(() => {
  mkdirSync(path.join(root, '.tmp'), { recursive: true });
  scratch = mkdtempSync(path.join(root, '.tmp', 'docs-'));
  writeFileSync(path.join(scratch, 'tsconfig.json'), JSON.stringify({ extends: '../../tsconfig.base.json' }));
  for (const { page, program, files } of pages) {
    for (const [name, code] of program ? [...files, ['page.ts', program]] : files) {
      const file = path.join(folderOf(page), name);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, code);
      written.push(file);
    }
  }
});

afterAll(() => rmSync(scratch, { recursive: true }));

it('compiles every example', () => {
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(written, options);
  const problems = written
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
}, 240_000);

it('links only to files that exist', () => {
  const broken = pages.flatMap(({ page, markdown }) =>
    [...markdown.replace(/^```.*?^```$/gms, '').matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .map(([, target]) => path.join(root, path.dirname(page), target))
      .filter((target) => !ts.sys.fileExists(target) && !ts.sys.directoryExists(target)),
  );
  expect(broken).toEqual([]);
});

for (const { page } of pages.filter(({ program }) => program)) {
  it(`runs the examples of ${page}`, async () => {
    const engine = await startEmbedded({ requireWith: true });
    const inherited = Object.entries(process.env).filter(([name]) => !/^(ARANGO|ADB)_/.test(name));
    try {
      const run = promisify(execFile)(process.execPath, ['--import', 'tsx', 'page.ts'], {
        cwd: folderOf(page),
        env: { ...Object.fromEntries(inherited), ARANGO_URL: engine.url },
        timeout: 50_000,
      });
      await expect(run).resolves.toMatchObject({ stderr: '' });
    } finally {
      await engine.close();
    }
  });
}
