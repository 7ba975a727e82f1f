import type { Fault, FaultProxy } from '../../packages/testing/src/fault-proxy';
import { pick, type Random } from './random';

/** Each fault, with the chance that it strikes a request. Hangs are rare, as each costs a time-out. */
const CHANCES: [Fault, number][] = [
  ['reset-before', 0.005],
  ['reset-after', 0.005],
  ['cut-body', 0.005],
  ['gateway-error', 0.003],
  [{ type: 'reply', status: 504, body: '<html>Gateway Timeout</html>', afterRunning: true }, 0.003],
  ['election', 0.003],
  ['maintenance', 0.003],
  ['overload', 0.003],
  ['expired-token', 0.001],
  [{ type: 'delay', milliseconds: 20 }, 0.003],
  ['hang-before', 0.0001],
  ['hang-after', 0.0001],
];

/** Makes endpoints fail at random: request by request, and by dying and coming back. */
export class Chaos {
  readonly #proxies: FaultProxy[];
  readonly #random: Random;
  #turn = Promise.resolve();

  constructor(proxies: FaultProxy[], random: Random) {
    this.#proxies = proxies;
    this.#random = random;
    for (const proxy of proxies) {
      for (const [fault, chance] of CHANCES) proxy.inject(fault, { times: Infinity, when: () => random() < chance });
    }
  }

  /** Brings back the endpoint that is dead, and kills another. */
  strike(): Promise<void> {
    const victim = pick(this.#random, this.#proxies);
    return (this.#turn = this.revive().then(() => victim.down()));
  }

  revive(): Promise<void> {
    return (this.#turn = this.#turn.then(
      async () => void (await Promise.all(this.#proxies.map((proxy) => proxy.up()))),
    ));
  }
}
