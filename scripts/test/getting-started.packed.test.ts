import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { startEmbedded } from 'arango-ecto/embedded';
import { pack, root, run, scratchFolder } from '../packed';

it('works to the letter, in an empty folder, from the tarball', async () => {
  const scratch = scratchFolder();
  const engine = await startEmbedded({ requireWith: true });
  try {
    const tarball = await pack(scratch.path);
    const project = path.join(scratch.path, 'blog');
    mkdirSync(path.join(project, 'src'), { recursive: true });
    const page = readFileSync(path.join(root, 'docs/getting-started.md'), 'utf8');
    const env = { ARANGO_URL: engine.url, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    let output = '';

    for (const [, language, file = 'try.ts', text] of page.matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```$/gms)) {
      if (language !== 'sh') writeFileSync(path.join(project, file), text);
      for (const line of language === 'sh' ? text.trim().split('\n') : []) {
        const [command, ...args] = line.split(' ').map((word) => (word.endsWith('.tgz') ? tarball : word));
        output += await run(project, command, args, env);
      }
    }

    expect(output).toContain("'posts.0.title': [ 'should be at least 3 character(s)' ]");
    expect(output).toContain('Walking graphs by ada@example.com');
    expect(output).toMatch(/pass 1\b/);
  } finally {
    await engine.close();
    scratch.remove();
  }
}, 600_000);
