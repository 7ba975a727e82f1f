import { connect } from 'arango-ecto/driver';
import { startEmbedded } from 'arango-ecto/embedded';
import { root, run } from '../../../scripts/packed';

const demo = (env = {}) =>
  run(root, process.execPath, ['--import', 'tsx', 'examples/demo/main.ts'], { NO_COLOR: '1', ...env });

it('loads the real files and prints each result', async () => {
  const output = await demo();
  expect(output).toMatch(/3,376\s+5,366/);
  expect(output).toMatch(/TVL\s+Lake Tahoe/);
  expect(output).toMatch(/ANC\s+Anchorage\s+1/);
  expect(output).toMatch(/SFO\s+Los Angeles International\s+13,788/);
  expect(output).toMatch(/Adak\s+Anchorage\s+1,91\d/);
  expect(output).toMatch(/WYS\s+Yellowstone/);
  expect(output).toMatch(/name\s+can't be blank/);
  expect(output).toMatch(/before\s+5,366\s+inside\s+4,\d{3}\s+after\s+5,366/);
}, 120_000);

it('works on ARANGO_URL in a database of its own, which it drops', async () => {
  const engine = await startEmbedded({ requireWith: true, rootPassword: 'secret' });
  const db = connect({ endpoints: engine.url, auth: { username: 'root', password: 'secret' } });
  try {
    expect(await demo({ ARANGO_URL: engine.url, ARANGO_PASSWORD: 'secret' })).toContain(
      'into the database arango_ecto_demo_',
    );
    expect(await db.databases.list()).toEqual(['_system']);
    expect(await db.collections.list()).toEqual([]);
  } finally {
    await db.close();
    await engine.close();
  }
}, 120_000);
