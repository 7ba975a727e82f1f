import { useProjects } from './harness';

const openProject = useProjects();
const migration = (body) => `export function change(m) { ${body} }`;
const THREE = Object.fromEntries(
  ['users', 'posts', 'tags'].map((name, at) => [
    `migrations/${at + 1}_${name}.ts`,
    migration(`m.createCollection('${name}');`),
  ]),
);

async function collectionsOf({ database }) {
  const names = (await database.collections.list()).map(({ name }) => name);
  return ['users', 'posts', 'tags'].filter((name) => names.includes(name));
}

/** A project with the schemas that `init` writes. */
async function initialised() {
  const project = await openProject({ 'arango-ecto.config.ts': null });
  await project.cli(`init --url ${project.url}`);
  return project;
}

it('migrates up to a version, and in a dry run not at all', async () => {
  const project = await openProject(THREE);
  expect((await project.cli('migrate --dry-run --to 1')).stdout).toMatch(/^Would apply 1_users .*\n {2}.*users.*\n$/);
  expect(await project.database.collections.list()).toEqual([]);
  const { stdout, stderr } = await project.cli('migrate --to posts');
  expect(stdout).toMatch(/^Applied 1_users .*\nApplied 2_posts .*\n$/);
  expect(stderr).toBe('');
  expect(await collectionsOf(project)).toEqual(['users', 'posts']);
  await project.cli('migrate');
  expect((await project.cli('migrate')).stdout).toBe(`Nothing to apply in ${project.name}.\n`);
  expect((await project.cli('migrate --to 9')).code).toBe(1);
});

it.each([
  ['rollback', ['users', 'posts']],
  ['rollback --step 2', ['users']],
  ['rollback --to 1', ['users']],
  ['rollback --all', []],
  ['rollback --all --dry-run', ['users', 'posts', 'tags']],
])('%s leaves %j', async (command, left) => {
  const project = await openProject(THREE);
  await project.cli('migrate');
  expect((await project.cli(command)).stdout).toMatch(/^(Reverted|Would revert) 3_tags/);
  expect(await collectionsOf(project)).toEqual(left);
});

it('says what a failed run has done, without a stack', async () => {
  const broken = migration("m.createCollection('half'); m.run('ask the oracle', () => { throw new Error('no'); });");
  const { cli } = await openProject({ ...THREE, 'migrations/4_broken.ts': broken });
  const { code, stdout, stderr } = await cli('migrate');
  expect(code).toBe(1);
  expect(stdout).toContain('Applied 3_tags');
  expect(stderr).toMatch(/4_broken.*\[migration_failed\]/s);
  expect(stderr).toContain('ask the oracle');
  expect(stderr).not.toMatch(/\n\s+at /);
  expect((await cli('status')).stdout).toContain('partial 4_broken');
});

it('stops when it is interrupted, and finishes on the next run', async () => {
  const project = await openProject(THREE);
  const stop = new AbortController();
  expect((await project.cli('migrate', { signal: stop.signal, onOutput: () => stop.abort() })).code).toBe(130);
  expect(await collectionsOf(project)).toEqual(['users']);
  expect((await project.cli('migrate')).code).toBe(0);
  expect(await collectionsOf(project)).toHaveLength(3);
});

it('shows a progress bar on a terminal', async () => {
  const { cli } = await openProject(THREE);
  expect((await cli('migrate --to 1', { tty: true })).stderr).toMatch(/░+ 0\/1 .*users/);
});

it('migrates the tenants that can be, and fails for the others', async () => {
  const [project, tenant] = [await openProject(THREE), await openProject()];
  const { code, stdout, stderr } = await project.cli(`migrate --tenants absent ${tenant.name}`);
  expect([code, await collectionsOf(project), await collectionsOf(tenant)]).toEqual([
    1,
    [],
    ['users', 'posts', 'tags'],
  ]);
  expect(stdout).toContain(`Applied 3_tags in ${tenant.name}`);
  expect(stderr).toContain('absent');
  project.write('tenants.ts', `export default { tenants: ['${tenant.name}'] };`);
  const again = await project.cli(`migrate --tenants --config tenants.ts --url ${project.url}`);
  expect(again.stdout).toBe(`Nothing to apply in ${tenant.name}.\n`);
});

it('fails on drift only with --check', async () => {
  const { cli } = await initialised();
  expect(await cli('status')).toMatchObject({ code: 0, stdout: expect.stringContaining('Drift:') });
  expect(await cli('status --check')).toMatchObject({ code: 3, stderr: expect.stringContaining('generate') });
  await cli('migration generate first');
  const pending = await cli('status --check --json');
  expect(pending.code).toBe(3);
  expect(JSON.parse(pending.stdout)).toMatchObject({ drift: true, migrations: [{ name: 'first', state: 'pending' }] });
  await cli('migrate');
  expect(await cli('status --check')).toMatchObject({ code: 0, stdout: expect.stringContaining('Up to date') });
});

it('generates a drop only when asked, and no file in a dry run', async () => {
  const { cli, database, list } = await initialised();
  await database.collections.create('legacy');
  const careful = await cli('migration generate first --dry-run');
  expect(careful.stdout).toContain('createCollection');
  expect(careful.stdout).not.toContain('dropCollection');
  expect(careful.stderr).toContain('legacy');
  expect((await cli('migration generate first --dry-run --drop')).stdout).toContain("dropCollection('legacy'");
  expect(list('migrations')).toEqual(['.gitkeep']);
});

it('adopts a database that exists', async () => {
  const project = await initialised();
  await project.database.collections.create('users');
  expect((await project.cli('migration generate baseline --from-empty')).stdout).toMatch(/collection "?users/);
  await project.cli('migration mark baseline applied');
  expect((await project.cli('status')).stdout).toMatch(/applied \d+_baseline/);
  expect(await collectionsOf(project)).toEqual(['users']);
});

it('copies the log along with the structure', async () => {
  const { cli, database } = await openProject(THREE);
  await cli('migrate');
  await database.collection('users').insert({});
  await cli('db copy acme --structure-only');
  expect(await database.withDatabase('acme').collection('users').count()).toBe(0);
  expect((await cli('status --check --database acme')).code).toBe(0);
});
