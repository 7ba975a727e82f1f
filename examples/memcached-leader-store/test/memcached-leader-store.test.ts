import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { afterThisTest, startDeployment, until } from '../../../packages/driver/test/support/fixtures';
import { MemcachedLeaderStore } from '../memcached-leader-store';

const isInstalled = spawnSync('memcached', ['--version']).status === 0;
if (!isInstalled) console.warn('The leader store is not tested on memcached, which is not installed.');

async function startMemcached() {
  const placeholder = createServer().listen(0, '127.0.0.1');
  await once(placeholder, 'listening');
  const { port } = placeholder.address();
  await once(placeholder.close(), 'close');

  const flags = ['--listen=127.0.0.1', `--port=${port}`, '--udp-port=0', `--user=${userInfo().username}`];
  const child = spawn('memcached', flags, { stdio: 'ignore' });
  const exited = once(child, 'exit');
  const stop = () => (child.kill('SIGKILL'), exited);
  afterThisTest(stop);

  function openStore(deployment = 'shop') {
    const store = new MemcachedLeaderStore(`127.0.0.1:${port}`, deployment);
    afterThisTest(() => store.close());
    return store;
  }
  await until(() =>
    openStore()
      .get()
      .then(
        () => true,
        () => false,
      ),
  );
  return { openStore, stop };
}

(isInstalled ? describe : describe.skip)('on memcached', () => {
  test('a second process goes straight to the leader that the first has found', async () => {
    const { openStore } = await startMemcached();
    const { reopen, proxies } = await startDeployment(2);
    const [follower, leader] = proxies;
    follower.inject({ type: 'follower', leader: leader.url }, { times: Infinity });

    const store = openStore();
    await reopen({ leaderStore: store }).version();
    await until(async () => (await store.get()) === leader.url);
    expect(follower.requests).toHaveLength(1);

    await reopen({ leaderStore: openStore() }).version();
    expect(follower.requests).toHaveLength(1);
  });

  test('deployments are kept apart, whatever their names', async () => {
    const { openStore } = await startMemcached();
    const long = openStore('x y'.repeat(200));
    await long.set('http://db2:8529');
    expect(await long.get()).toBe('http://db2:8529');
    expect(await openStore().get()).toBeUndefined();
  });

  test('requests go on when memcached has died', async () => {
    const { openStore, stop } = await startMemcached();
    const { db } = await startDeployment(2, { leaderStore: openStore() });
    await stop();
    expect(await db.version()).toMatchObject({ server: 'arango' });
  });
});
