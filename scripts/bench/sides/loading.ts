// Each round runs in a new process. This file imports nothing that would do part of the work beforehand.
import { cpuTime, type Side } from './side';

function loading(load: (url: string) => unknown): Side {
  return ({ url }) =>
    async () => {
      const [micros, loaded] = await cpuTime(() => load(url));
      if (!loaded) throw new Error('The package lacks what was asked of it.');
      return micros / 1000;
    };
}

const ours = (): typeof import('arango-ecto') => require('arango-ecto');

export const entry = loading(() => ours().Repo);
export const entryAndRepo = loading((endpoints) => new (ours().Repo)({ endpoints }));
export const undici = loading(() => (require('undici') as typeof import('undici')).Pool);
