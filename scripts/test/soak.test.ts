import { startEmbedded } from 'arango-ecto/embedded';
import { Ledger } from '../soak/ledger';
import { runSoak } from '../soak/run';

test('a short run under random faults loses no write and applies none twice', async () => {
  const auth = { username: 'root', password: 'soak' };
  const engine = await startEmbedded({ rootPassword: auth.password });
  try {
    const { writes, violations } = await runSoak({ url: engine.url, auth, operations: 2000, seed: 7 });
    expect(violations).toEqual([]);
    expect(writes.acknowledged).toBeGreaterThan(1000);
    expect(writes.doubtfulApplied).toBeGreaterThan(0);
  } finally {
    await engine.close();
  }
});

test.each([
  ['acknowledged', 2, true],
  ['acknowledged', 0, false],
  ['acknowledged', 4, false],
  ['doubtful', 0, true],
  ['doubtful', 2, true],
  ['doubtful', 1, false],
  ['doubtful', 4, false],
  ['failed', 0, true],
  ['failed', 2, false],
])('the audit of a write that was %s and left %i of its 2 marks passes: %s', (verdict, found, passes) => {
  const ledger = new Ledger();
  ledger.record(1, verdict, 2);
  ledger.audit(Array(found).fill(1));
  expect(ledger.violations).toHaveLength(passes ? 0 : 1);
});
