import type { Changeset } from 'arango-ecto/changeset';
import { type Doc, writeOwn } from 'arango-ecto/schema';
import { argumentError, RepoError, RollbackError } from '../errors';
import type { Repo } from '../repo';
import { checkStepName, Multi, type StepResult } from './multi';

/** Why a `Multi` was rolled back. */
export interface MultiFailure<R> {
  ok: false;
  /** The step that failed. */
  step: keyof R & string;
  /** With its errors, if a write failed. */
  changeset?: Changeset<Doc>;
  /** What a step of `run` gave as its `error`, or to `rollback`. */
  error?: unknown;
  /** The results of the steps before it, whose writes have been undone. */
  completed: Partial<R>;
}

/** The results of a `Multi` by the names of its steps, or else its failure. */
export type MultiResult<R> = { ok: true; value: { [Name in keyof R]: R[Name] } } | MultiFailure<R>;

type Results = Record<string, unknown>;

/** Carries a failure out of the transaction, which rolls it back. */
class StepFailed extends RepoError {
  readonly #failure: MultiFailure<Results>;

  constructor(failure: MultiFailure<Results>) {
    super('rolled_back', `The step ${JSON.stringify(failure.step)} of a Multi failed.`);
    this.#failure = failure;
  }

  get failure(): MultiFailure<Results> {
    return this.#failure;
  }
}

async function runSteps(repo: Repo, multi: Multi<unknown>, results: Results): Promise<void> {
  if (!(multi instanceof Multi)) throw argumentError('Multi.merge', 'its function must return a Multi.');
  for (const step of multi.steps) {
    if (step.name === undefined) {
      await runSteps(repo, step.expand({ ...results }), results);
      continue;
    }
    checkStepName(step.name, Object.hasOwn(results, step.name));
    let answer: StepResult<unknown>;
    try {
      answer = await step.run(repo, { ...results });
    } catch (error) {
      if (!(error instanceof RollbackError)) throw error;
      answer = { ok: false, error: error.reason };
    }
    if (typeof answer?.ok !== 'boolean') {
      const forms = '{ ok: true, value } or { ok: false, error }';
      throw argumentError('Multi.run', `the step ${JSON.stringify(step.name)} must return ${forms}.`);
    }
    if (!answer.ok) throw new StepFailed({ ...(answer as { ok: false }), step: step.name, completed: results });
    writeOwn(results, step.name, answer.value);
  }
}

/** `inTransaction` runs a function as `repo.transaction` does. */
export async function runMulti(
  multi: Multi<unknown>,
  inTransaction: (work: (repo: Repo) => Promise<Results>) => Promise<Results>,
): Promise<MultiResult<Results>> {
  for (const step of multi.steps) {
    if (step.name === undefined || step.changeset?.valid !== false) continue;
    return { ok: false, step: step.name, changeset: step.changeset as Changeset<Doc>, completed: {} };
  }
  try {
    const value = await inTransaction(async (repo) => {
      const results: Results = {};
      await runSteps(repo, multi, results);
      return results;
    });
    return { ok: true, value };
  } catch (error) {
    if (error instanceof StepFailed) return error.failure;
    throw error;
  }
}
