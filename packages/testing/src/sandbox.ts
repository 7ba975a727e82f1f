import { Repo, type TransactionOptions } from 'arango-ecto';
import { argumentError, checkOptions } from 'arango-ecto/repo/internal';

/** The options of `createSandbox`. */
export type SandboxOptions = Pick<TransactionOptions, 'write'>;

/** Runs each test in a transaction that is rolled back. Its functions can be handed to a runner's hooks as they are. */
export interface Sandbox {
  /** From now until `rollback`, every call on the repo joins one transaction, wherever it is made. */
  readonly begin: () => Promise<void>;
  /** Undoes what was written since `begin`. Without a `begin` it does nothing. */
  readonly rollback: () => Promise<void>;
  /** Runs a function in a transaction of its own, and rolls that back. Only calls that the function starts join it. */
  readonly run: <T>(test: (repo: Repo) => T | Promise<T>) => Promise<T>;
}

type Opened = Awaited<ReturnType<Repo['openSandbox']>>;

const CALL = 'createSandbox';

/**
 * A sandbox for a repo, or for the one that a function gives when a test begins.
 *
 * @example
 * const sandbox = createSandbox(() => db.repo);
 * beforeEach(sandbox.begin);
 * afterEach(sandbox.rollback);
 */
export function createSandbox(source: Repo | (() => Repo), options: SandboxOptions = {}): Sandbox {
  checkOptions(CALL, options, { write: ['a list of classes or collection names', Array.isArray] });
  const repoOf = (): Repo => checkRepo(typeof source === 'function' ? source() : source);
  if (typeof source !== 'function') checkRepo(source);
  let shared: Promise<Opened> | undefined;

  return {
    async begin() {
      if (shared) {
        throw argumentError('sandbox.begin', 'it has begun already. Call rollback after each test, or use run.');
      }
      const opening = (shared = repoOf().openSandbox(options, { shared: true }));
      await opening.catch((error: unknown) => {
        if (shared === opening) shared = undefined;
        throw error;
      });
    },

    async rollback() {
      const opening = shared;
      shared = undefined;
      // A failure to open is for `begin` to report.
      await (await opening?.catch(() => undefined))?.close();
    },

    async run(test) {
      if (typeof test !== 'function') throw argumentError('sandbox.run', 'it needs a function.');
      const { repo, enter, close } = await repoOf().openSandbox(options);
      try {
        return await enter(() => test(repo));
      } finally {
        await close();
      }
    },
  };
}

function checkRepo(repo: unknown): Repo {
  if (repo instanceof Repo) return repo;
  throw argumentError(CALL, 'it needs a Repo. For one that a hook makes later, pass a function: () => db.repo.');
}
