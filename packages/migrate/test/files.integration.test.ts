import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createMigration, loadMigrations } from 'arango-ecto/migrate';
import { states, useDatabase } from './support';

const t = useDatabase();
const body = (name: string) => `(m) {\n  m.createCollection('${name}');\n}\n`;
const typed = (name: string) => `export function change${body(name).replace('(m)', '(m: any)')}`;

test.each(['commonjs', 'module'])('loads every kind of script in a project of type %s', async (type) => {
  t.write('package.json', JSON.stringify({ type }));
  t.write('1_a.ts', typed('a'));
  t.write('2_b.mts', typed('b'));
  t.write('3-c.cjs', `exports.up = function ${body('c')}`);
  t.write('4_d.mjs', `export default { change${body('d')} }`);
  t.write('5_e.js', `${type === 'module' ? 'export function change' : 'exports.change = function '}${body('e')}`);
  for (const other of ['1_a.d.ts', '1_a.js.map', '1_a.test.ts', 'shared.ts', '2024-notes.md']) t.write(other, '(');
  await t.migrator().migrate();
  expect(await t.collections()).toEqual(['a', 'b', 'c', 'd', 'e']);
});

test('a checksum survives other line ends, a byte order mark and compiling, but no edit', async () => {
  t.write('1_a.ts', typed('a'));
  const migrator = t.migrator();
  await migrator.migrate();
  t.write('1_a.ts', `\uFEFF${typed('a').replaceAll('\n', '\r\n')}\r\n`);
  expect(await states(migrator)).toEqual(['applied']);
  const compiled = { version: '1', name: 'a', checksum: 'js:0', change() {} };
  expect(await states(t.migrator({ migrations: [compiled] }))).toEqual(['applied']);

  t.write('1_a.ts', `// A remark.\n${typed('a')}`);
  expect(await states(migrator)).toEqual(['changed']);
  await expect(migrator.migrate()).rejects.toMatchObject({ code: 'migration_changed' });
  await migrator.mark('a', 'applied');
  expect(await states(migrator)).toEqual(['applied']);
});

test('a file that is mended is read again by the same process', async () => {
  t.write('1_a.ts', typed('no/slash'));
  await expect(t.migrator().migrate()).rejects.toMatchObject({ code: 'migration_failed' });
  t.write('1_a.ts', typed('a'));
  await t.migrator().migrate();
  expect(await t.collections()).toEqual(['a']);
});

test('new files sort after all others, stay in their folder, and run as they are', async () => {
  t.write('99990101000000_future.ts', typed('a'));
  expect(basename(await createMigration(t.folder, '../Add Users!'))).toBe('99990101000001_add_users.ts');
  await expect(createMigration(t.folder, '..')).rejects.toThrow('needs letters or digits');
  expect(readdirSync(t.folder)).toHaveLength(2);
  expect((await t.migrator().migrate()).migrations).toHaveLength(2);
});

test.each([
  [{ '1.ts': typed('a') }, 'Name it VERSION_NAME'],
  [{ '1_a.ts': typed('a'), '01_b.ts': typed('b') }, 'have the same version'],
  [{ '1_a.ts': 'export const chnage = 1;' }, 'either the function change, or the functions up and down'],
  [{ '1_a.ts': `${typed('a')}export function down() {}` }, 'either the function change'],
  [{ '1_a.ts': 'throw new Error("oops");' }, '1_a.ts could not be loaded: oops'],
])('refuses the files %#', async (files, message) => {
  for (const [name, text] of Object.entries(files)) t.write(name, text);
  await expect(loadMigrations(t.folder)).rejects.toMatchObject({
    code: 'invalid_migration',
    message: expect.stringContaining(message),
  });
});

test('a folder that is missing is no reason to report success', async () => {
  await expect(t.migrator({ migrations: join(t.folder, 'typo') }).migrate()).rejects.toThrow('does not exist');
});
