// The whole workflow as a user meets it: the packed tarball, in projects outside the checkout.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { connect } from 'arango-ecto/driver';
import { createProject, pack, root, run, scratchFolder } from '../../../scripts/packed';

const SLOW = 600_000;
const versionOf = (name) => `${name}@${require(`${name}/package.json`).version}`;
const commandIn = (folder) => path.join(folder, 'node_modules/arango-ecto/dist/cli/src/bin.js');

let scratch, installed, server, url, pool;

beforeAll(async () => {
  scratch = scratchFolder();
  const packages = [await pack(scratch.path), ...['tsx', 'typescript', '@types/node'].map(versionOf)];
  installed = await createProject(path.join(scratch.path, 'installed'), packages);
  const env = { PATH: process.env.PATH };
  server = spawn(process.execPath, [commandIn(installed), 'serve', '--port', '0'], { cwd: installed, env });
  const [greeting] = await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
  expect(String(greeting)).toMatch(/^Listening on http:/);
  url = /http:\S+/.exec(String(greeting))[0];
  pool = connect({ endpoints: url, auth: false });
}, SLOW);

afterAll(async () => {
  await pool?.close();
  server?.kill();
  scratch.remove();
});

/** A project with its own copy of what npm installed. */
function copyProject(name, manifest = {}) {
  const folder = path.join(scratch.path, name);
  cpSync(installed, folder, { recursive: true, verbatimSymlinks: true });
  const at = (file) => path.join(folder, file);
  writeFileSync(at('package.json'), JSON.stringify({ name, private: true, ...manifest }));
  const exec = (command) => {
    const [bin, ...args] = command.split(' ');
    return run(folder, at(`node_modules/.bin/${bin}`), args, { ARANGO_URL: url, CI: 'true' });
  };
  return { folder, at, exec, cli: (command) => exec(`arango-ecto ${command}`) };
}

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

describe.each([
  ['commonjs', 'standard', {}],
  ['commonjs', 'legacy', LEGACY],
  ['module', 'standard', { verbatimModuleSyntax: true }],
  ['module', 'legacy', LEGACY],
])('a %s project with %s decorators', (type, dialect, options) => {
  it(
    'goes from init through two migrations and pull to rollback',
    async () => {
      const name = `${type}_${dialect}`;
      const { at, exec, cli } = copyProject(name, { type });
      const database = pool.withDatabase(name);
      const collections = async () => (await database.collections.list()).map((it) => it.name).sort();
      const indexes = async () => (await database.collection('posts').indexes.definitions()).map((it) => it.name);
      const compilerOptions = { ...options, strict: true, module: 'nodenext', target: 'es2022', skipLibCheck: true };
      const paths = { rootDir: '.', outDir: 'build', types: ['node'] };
      writeFileSync(at('tsconfig.json'), JSON.stringify({ compilerOptions: { ...compilerOptions, ...paths } }));

      await cli(`init --url ${url}`);
      expect(await cli('db create')).toContain(`Created the database ${name}`);
      await cli('migration generate first');
      expect(await cli('migrate')).toMatch(/^Applied \d+_first/);
      expect(await collections()).toEqual(expect.arrayContaining(['posts', 'users', 'users_posts']));

      const schemas = readFileSync(at('src/schemas.ts'), 'utf8');
      writeFileSync(at('src/schemas.ts'), schemas.replace("@Schema('posts')", "$&\n@Index(['title'])"));
      appendFileSync(at('src/schemas.ts'), "\n@Schema('tags')\nexport class Tag extends Doc {}\n");
      await expect(cli('status --check')).rejects.toMatchObject({ cause: { code: 3 } });
      await cli('migration generate second');
      await cli('migrate');
      expect(await indexes()).toEqual(['idx_title']);
      expect(await cli('migration generate third')).toContain('no file was written');
      expect(readdirSync(at('migrations')).filter((file) => file.endsWith('.ts'))).toHaveLength(2);

      const ada = { _key: 'ada', name: 'Ada', insertedAt: '2024-03-04T15:30:00.000Z', home: { city: 'Turin' } };
      await database.collection('users').insert(ada);
      await database.collection('posts').insert({ _key: 'graphs', title: 'Graphs' });
      await database.collection('users_posts').insert({ _from: 'users/ada', _to: 'posts/graphs' });
      await cli('pull');
      writeFileSync(
        at('src/read.ts'),
        `import { from, Repo } from 'arango-ecto';
        import { schemas, User } from './pulled.js';
        const repo = new Repo({ endpoints: '${url}', database: '${name}', schemas });
        void repo.oneOrThrow(from(User).preload({ posts: true })).then((user) => {
          console.log(user.name, user.insertedAt?.getUTCFullYear(), user.home?.city, user.posts[0]?.title);
          return repo.close();
        });`,
      );
      // This also checks the configuration, the first schemas and the generated migrations.
      await exec('tsc');
      expect(await run(at('.'), process.execPath, ['build/src/read.js'])).toBe('Ada 2024 Turin Graphs\n');

      expect(await cli('rollback')).toMatch(/^Reverted \d+_second.*\n$/);
      expect(await indexes()).toEqual([]);
      expect(await collections()).not.toContain('tags');
      expect(await database.collection('users').count()).toBe(1);
    },
    SLOW,
  );
});

it(
  'has a public name for the type of whatever a project exports',
  async () => {
    const { at, exec } = copyProject('declarations', { type: 'module' });
    cpSync(path.join(root, 'packages/arango-ecto/typings/exported-values.ts'), at('index.ts'));
    const strictness = { strict: true, exactOptionalPropertyTypes: true, declaration: true };
    const compilerOptions = { ...strictness, module: 'nodenext', target: 'es2022', types: ['node'] };
    writeFileSync(at('tsconfig.json'), JSON.stringify({ compilerOptions }));
    await exec('tsc');
    expect(readFileSync(at('index.d.ts'), 'utf8')).not.toContain('/dist/');
  },
  SLOW,
);

describe('without tsx', () => {
  let project;
  beforeAll(() => {
    project = copyProject('bare');
    rmSync(project.at('node_modules/tsx'), { recursive: true });
  }, SLOW);

  it('says how to install it, and still loads a configuration in JavaScript', async () => {
    const { at, cli } = project;
    expect(await cli(`init --url ${url}`)).toContain('npm install --save-dev tsx');
    const { cause } = await cli('migrate').catch((error) => error);
    expect(cause).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: .*--save-dev tsx.*\n$/) });
    writeFileSync(at('plain.cjs'), `module.exports = { connection: { endpoints: '${url}', database: 'bare' } };`);
    expect(await cli('db create --config plain.cjs')).toContain('Created the database bare');
  });

  it('prints the version', async () => {
    expect(await project.cli('--version')).toBe(`${require(path.join(root, 'package.json')).version}\n`);
  });
});

it(
  "hands over to the project's own copy, and ends although the project's modules leave a timer",
  async () => {
    const { folder, at, cli } = copyProject('elsewhere');
    await cli(`init --url ${url}`);
    appendFileSync(at('src/schemas.ts'), 'setInterval(() => {}, 1000);\n');
    const diagram = await run(folder, process.execPath, [commandIn(installed), 'diagram'], { ARANGO_URL: url });
    expect(diagram).toContain('User --> Post : users_posts');
  },
  SLOW,
);

it('stops serving on Ctrl-C, with success', async () => {
  server.kill('SIGINT');
  expect(await once(server, 'exit')).toEqual([0, null]);
});
