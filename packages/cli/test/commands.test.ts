import { connect } from 'arango-ecto/driver';
import { startEmbedded } from 'arango-ecto/embedded';
import { useProjects } from './harness';

const openProject = useProjects();
const ESCAPE = '\u001b[';
const failure = (code, text) => ({ code, stdout: '', stderr: expect.stringContaining(text) });
const configOf = (connection) => `export default { connection: ${JSON.stringify(connection)} };`;

describe('usage', () => {
  it.each([
    ...['', 'init', 'serve', 'db', 'db create', 'db drop', 'db copy', 'migration', 'migration new'],
    ...['migration generate', 'migration mark', 'migrate', 'rollback', 'status', 'pull', 'diagram'],
  ])('has help with examples for "%s"', async (command) => {
    const { code, stdout } = await (await openProject()).cli(`${command} --help`.trim());
    expect(code).toBe(0);
    expect(stdout).toContain(`Examples:\n  arango-ecto ${command}`);
  });

  it.each([
    ['migrat', 'Did you mean'],
    ['migrate --dry', "unknown option '--dry'"],
    ['migrate 20240101', 'too many arguments'],
    ['migration new', "missing required argument 'name'"],
    ['rollback --step 0', 'at least 1'],
    ['rollback --step 1.5', 'whole number'],
    ['rollback --step 1 --all', 'cannot be used with'],
    ['rollback --to 1 --all', 'cannot be used with'],
    ['serve --port 70000', 'from 0 to 65535'],
    ['db copy a --merge --overwrite', 'cannot be used with'],
    ['db drop a --database b --yes', 'Two databases'],
    [['db', 'drop', '', '--yes'], 'must not be empty'],
    [['db', 'drop', '--url', '', '--yes'], 'must not be empty'],
    [[], 'Usage:'],
  ])('refuses %j with exit code 2', async (command, text) => {
    expect(await (await openProject()).cli(command)).toEqual(failure(2, text));
  });

  it('never repeats a password', async () => {
    const project = await openProject();
    const url = project.url.replace('//', '//root:hunter2@');
    for (const command of [`status --ulr=${url}`, 'status --pasword=hunter2', url, `db drop --url ${url} --debug`]) {
      expect(await project.cli(command)).toEqual({
        code: 2,
        stdout: '',
        stderr: expect.not.stringContaining('hunter2'),
      });
    }
  });

  it('colours a terminal, unless NO_COLOR is set, and never a pipe', async () => {
    const { cli } = await openProject();
    expect((await cli('db drop', { tty: true })).stderr).toContain(ESCAPE);
    expect((await cli('db drop', { tty: true, env: { NO_COLOR: '1' } })).stderr).not.toContain(ESCAPE);
    expect((await cli('db drop', { env: { CI: 'true' } })).stderr).not.toContain(ESCAPE);
  });

  it('explains a server that is gone, with a stack only on request', async () => {
    const gone = await startEmbedded();
    await gone.close();
    const { cli } = await openProject();
    const { code, stderr } = await cli(`db create --url ${gone.url}`);
    expect(code).toBe(1);
    expect(stderr).toMatch(/^error: .*\[connection_failed\]\nhint: .*arango-ecto serve.*\n$/);
    expect((await cli(`db create --url ${gone.url} --debug`)).stderr).toMatch(/\n\s+at /);
  });
});

describe('the configuration', () => {
  it.each([
    ['export const other = 1;', 'exports no configuration'],
    ['export default { migration: "x" };', 'Did you mean "migrations"?'],
    ['import "./absent"; export default {};', 'could not be loaded'],
    ['\nthrow new Error("no key");', /no key\n {2}at \S+arango-ecto.config.ts:\d+:\d+ \[invalid_config\]\n$/],
  ])('explains %j', async (source, text) => {
    const { code, stderr } = await (await openProject({ 'arango-ecto.config.ts': source })).cli('status');
    expect(code).toBe(1);
    expect(stderr).toMatch(text);
  });

  it('is found from a folder below, but not from another package', async () => {
    const project = await openProject({ 'src/deep/file': '', 'nested/package.json': '{}' });
    const created = await project.cli('migration new first', { cwd: `${project.folder}/src/deep` });
    expect(created.stdout).toMatch(/^Created \.\.\/\.\.\/migrations\/\d+_first\.ts/);
    expect(await project.cli('migrate', { cwd: `${project.folder}/nested` })).toEqual(failure(1, 'arango-ecto init'));
  });

  it('can be named, or left unread', async () => {
    const { cli, url } = await openProject({ 'arango-ecto.config.ts': 'throw 1;' });
    expect(await cli('status --config other.ts')).toEqual(failure(1, 'There is no file'));
    expect((await cli(`db create unconfigured --no-config --url ${url}`)).code).toBe(0);
  });

  it('yields to the database and the login in --url', async () => {
    const guarded = await startEmbedded({ rootPassword: 'right' });
    const config = configOf({ endpoints: guarded.url, database: 'configured', auth: { password: 'wrong' } });
    const { cli } = await openProject({ 'arango-ecto.config.ts': config });
    const [refused, typed] = [await cli('db create'), `${guarded.url.replace('//', '//root:right@')}/_db/typed`];
    const accepted = await cli(`db create --url ${typed}`);
    await guarded.close();
    expect(refused).toEqual(failure(1, 'ARANGO_PASSWORD'));
    expect(accepted.stdout).toBe(`Created the database typed (${guarded.url}/_db/typed)\n`);
  });
});

describe('init', () => {
  const blank = { 'arango-ecto.config.ts': null };

  it('names the database after the package, and writes no password', async () => {
    const project = await openProject({ ...blank, 'package.json': '{ "name": "@acme/3d.shop", "type": "module" }' });
    const { stderr } = await project.cli(`init --url ${project.url.replace('//', '//root:hunter2@')}`);
    expect(project.list()).toEqual(['arango-ecto.config.ts', 'migrations', 'package.json', 'src']);
    expect(project.read('arango-ecto.config.ts')).toMatch(/src\/schemas\.js.*\|\| 'd_shop'/s);
    expect(project.read('arango-ecto.config.ts')).toContain(`'${project.url}'`);
    expect(stderr).toContain('ARANGO_PASSWORD');
  });

  it('replaces a configuration only with --force, and schemas never', async () => {
    const project = await openProject({ 'arango-ecto.config.ts': 'mine', 'src/schemas/index.ts': 'also mine' });
    expect(await project.cli(`init --url ${project.url}`)).toEqual(failure(1, '--force'));
    expect(project.read('arango-ecto.config.ts')).toBe('mine');
    expect(project.list()).not.toContain('migrations');
    await project.cli(`init --url ${project.url} --force --database it's`);
    expect(project.read('arango-ecto.config.ts')).toMatch(/'\.\/src\/schemas\/index'.*'it\\'s'/s);
    expect(project.read('src/schemas/index.ts')).toBe('also mine');
  });

  it('does not put a configuration in front of one in JavaScript', async () => {
    const project = await openProject({ ...blank, 'arango-ecto.config.js': '' });
    expect(await project.cli(`init --url ${project.url}`)).toEqual(failure(1, 'arango-ecto.config.js exists'));
  });
});

describe('serve', () => {
  it('serves a database behind a password until it is interrupted', async () => {
    const { cli } = await openProject();
    const stop = new AbortController();
    let serving;
    const endpoints = await new Promise((resolve) => {
      const onOutput = (text) => resolve(/http:\S+/.exec(text)[0]);
      const env = { ARANGO_ROOT_PASSWORD: 'secret' };
      serving = cli('serve --port 0 --database shop', { signal: stop.signal, env, onOutput });
    });
    await using shop = connect({ endpoints, database: 'shop', auth: { password: 'secret' } });
    await using stranger = connect({ endpoints, database: 'shop' });
    expect(await shop.collections.list()).toEqual([]);
    await expect(stranger.collections.list()).rejects.toMatchObject({ code: 'unauthorized' });
    stop.abort();
    expect((await serving).code).toBe(0);
  });

  it('explains a port that is taken', async () => {
    const { cli, url } = await openProject();
    expect(await cli(`serve --port ${new URL(url).port}`)).toEqual(failure(1, '--port chooses another'));
  });
});

describe('db', () => {
  it('creates and drops, both repeatably, and drops only with --yes', async () => {
    const { cli, database, name } = await openProject({}, { createDatabase: false });
    expect((await cli('pull')).stderr).toContain('arango-ecto db create');
    expect((await cli('db create')).stdout).toMatch(/^Created/);
    expect(await cli('db create')).toMatchObject({ code: 0, stdout: expect.stringContaining('already exists') });
    expect(await cli('db drop')).toEqual(failure(2, '--yes'));
    expect(await database.databases.exists(name)).toBe(true);
    expect((await cli('db drop --yes')).stdout).toMatch(/^Dropped/);
    expect(await database.databases.exists(name)).toBe(false);
    expect(await cli('db drop --yes')).toMatchObject({ code: 0, stdout: expect.stringContaining('does not exist') });
    expect(await cli('db drop _system --yes')).toEqual(failure(2, '_system cannot be dropped'));
  });

  async function projectWithUsers() {
    const project = await openProject();
    await project.database.collections.create('users');
    await project.database.collection('users').insertMany([{ _key: 'ada', age: 36 }, { _key: 'bob' }]);
    return project;
  }

  it('copies into a database that has collections only when told how', async () => {
    const { cli, database, name } = await projectWithUsers();
    const users = database.withDatabase('backup').collection('users');
    expect(await cli('db copy backup')).toMatchObject({ stdout: expect.stringContaining('users: 2 doc'), stderr: '' });
    await users.update('ada', { age: 1 });
    await users.remove('bob');
    expect(await cli('db copy backup')).toEqual(failure(1, '--overwrite'));
    expect(await users.count()).toBe(1);
    await cli(`db copy ${name} backup --merge`);
    expect([await users.count(), (await users.get('ada')).age]).toEqual([2, 1]);
    await cli('db copy backup --overwrite');
    expect((await users.get('ada')).age).toBe(36);
    expect(await cli(`db copy ${name}`)).toEqual(failure(1, 'onto itself'));
  });

  it('copies to another server, with a progress bar on a terminal', async () => {
    const { cli, name } = await projectWithUsers();
    const other = await startEmbedded();
    const { stderr } = await cli(`db copy ${name} --to-url ${other.url} --batch-size 1`, { tty: true });
    const target = connect({ endpoints: other.url, database: name });
    const count = await target.collection('users').count();
    await target.close();
    await other.close();
    expect(count).toBe(2);
    expect(stderr).toMatch(/█+░+ 1\/2 users/);
  });
});
