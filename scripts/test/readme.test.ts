import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root, run } from '../packed';

it("shows the diagram of the demo's classes as the command draws it", async () => {
  mkdirSync(path.join(root, '.tmp'), { recursive: true });
  const folder = mkdtempSync(path.join(root, '.tmp', 'readme-'));
  try {
    const config = path.join(folder, 'arango-ecto.config.ts');
    writeFileSync(
      config,
      "import * as schemas from '../../examples/demo/schemas';\nexport default { connection: {}, schemas };",
    );
    const drawn = await run(root, process.execPath, [
      '--import',
      'tsx',
      'packages/cli/src/bin.ts',
      'diagram',
      '--config',
      config,
    ]);
    expect(readFileSync(path.join(root, 'README.md'), 'utf8')).toContain(`\`\`\`mermaid\n${drawn}\`\`\``);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
