// The way of every changeset through the repo: checks, `prepareChanges`, the write, and the result.
import {
  Changeset,
  type ChangesetState,
  createIssue,
  hasChanges,
  isChangeset,
  isStored,
  isValid,
  needsPrepare,
  type Result,
  runPrepare,
  stateOf,
  withIssues,
  type WriteAction,
} from 'arango-ecto/changeset';
import type { CallOptions } from 'arango-ecto/driver';
import { strayValueProblem } from 'arango-ecto/errors';
import { Doc, type FieldKey } from 'arango-ecto/schema';
import { argumentError, checkCallOptions, RepoError } from '../errors';
import type { Session } from '../session/session';
import { runPrepared } from '../transactions/run-transaction';
import { type ConflictOptions, type ConflictRule, conflictRule } from './conflicts';
import { Refusal } from './constraints';
import { deleteDocument } from './deletes/delete';
import { GraphPlan } from './graph/plan';
import { resultOf } from './graph/result';
import { writeGraph } from './graph/write-graph';
import { upsert } from './upsert';
import { writtenInstance } from './values';

/** The options of `insert`. */
export interface InsertOptions<T> extends CallOptions, ConflictOptions<T> {}

/** The options of `delete`. */
export interface DeleteOptions<T> extends CallOptions {
  /** Gets the error if the document is gone or fails its `optimisticLock`, which otherwise throws. */
  staleErrorField?: FieldKey<T> | '$root';
  /** `is stale` by default. */
  staleErrorMessage?: string;
}

/** The options of `update`. */
export interface UpdateOptions<T> extends DeleteOptions<T> {
  /** Write even if nothing changes, which gives a new `_rev` and sets `@UpdatedAt`. */
  force?: boolean;
}

type Options = InsertOptions<Record<string, unknown>> & UpdateOptions<Record<string, unknown>>;

const STALE_OPTIONS = ['staleErrorField', 'staleErrorMessage'];
const OWN_OPTIONS = {
  insert: ['onConflict', 'conflictTarget'],
  update: [...STALE_OPTIONS, 'force'],
  delete: STALE_OPTIONS,
  insertOrUpdate: ['onConflict', 'conflictTarget', ...STALE_OPTIONS, 'force'],
};

export type SaveMethod = keyof typeof OWN_OPTIONS;

interface Save {
  readonly action: WriteAction;
  readonly options: Options;
  readonly rule: ConflictRule | undefined;
}

function checkedState(method: SaveMethod, given: unknown): ChangesetState {
  const call = `repo.${method}`;
  const stray = isChangeset(given) || given instanceof Doc ? undefined : strayValueProblem(given);
  if (stray) throw argumentError(call, stray);
  if (method === 'update' && !isChangeset(given)) {
    throw argumentError(call, 'it needs a changeset, which knows what changed. Start one with change() or cast().');
  }
  const data = isChangeset(given) ? given.data : given;
  if (!(data instanceof Doc)) {
    throw argumentError(call, 'it needs a changeset or an instance of a class that extends Doc and has @Schema.');
  }
  const state = stateOf(given as object);
  if ((method === 'update' || method === 'delete') && !isStored(data)) {
    throw argumentError(call, `this ${state.schema.name} is not stored: it has no _id. Insert it, or load it first.`);
  }
  if (method === 'insert' && isStored(data) && state.relations.size > 0) {
    throw argumentError(call, `${data._id} is stored, so its relations change through repo.update.`);
  }
  if (method === 'insertOrUpdate' && isStored(data) && !isChangeset(given)) return checkedState('update', given);
  return state;
}

async function write(session: Session, state: ChangesetState, { action, options, rule }: Save): Promise<object> {
  if (action === 'delete') return deleteDocument(session, state, options);
  const budget = session.budget(`The ${action}`, options);
  if (rule) return upsert(session, state, rule, budget);
  const plan = await writeGraph(session, budget, () => {
    const fresh = new GraphPlan();
    const root = fresh.addRoot(state, action === 'insert');
    if (options.force) Object.assign(root, { isForced: true, ifGone: 'stale' });
    return fresh;
  });
  return resultOf(plan, state);
}

/** The changeset with the errors that a failed write leaves in it. Throws any other failure. */
function refused(state: ChangesetState, error: unknown, options: Options): ChangesetState {
  if (error instanceof Refusal) return withIssues(state, error.issues);
  const { staleErrorField: field, staleErrorMessage = 'is stale' } = options;
  if (field === undefined || !(error instanceof RepoError) || error.code !== 'stale_entry') throw error;
  return withIssues(state, [createIssue(field === '$root' ? [] : [field], 'stale', staleErrorMessage)]);
}

/** `repoFor` makes the repo that `prepareChanges` callbacks get. */
export async function save<T>(
  session: Session,
  method: SaveMethod,
  given: unknown,
  options: Options,
  repoFor: (session: Session) => unknown,
): Promise<Result<T>> {
  let state = checkedState(method, given);
  checkCallOptions(`repo.${method}`, options, OWN_OPTIONS[method]);
  const action = method !== 'insertOrUpdate' ? method : isStored(state.data) ? 'update' : 'insert';
  const rule = action === 'insert' ? conflictRule(`repo.${method}`, state.schema, options) : undefined;
  if (![undefined, '$root'].includes(options.staleErrorField)) state.schema.field(options.staleErrorField!);
  if (!isValid(state)) return { ok: false, changeset: new Changeset<T>(state) };
  if (action === 'update' && !hasChanges(state) && !options.force) {
    return { ok: true, value: writtenInstance(state, undefined) as T };
  }
  const job = { action, options, rule };
  const unprepared = state;
  async function prepareAndWrite(inner: Session): Promise<object> {
    state = await runPrepare(unprepared, { action, repo: repoFor(inner) });
    if (!isValid(state)) throw new Refusal([]);
    return write(inner, state, job);
  }
  try {
    const value = await (needsPrepare(state)
      ? runPrepared(session, prepareAndWrite, options)
      : write(session, state, job));
    return { ok: true, value: value as T };
  } catch (error) {
    return { ok: false, changeset: new Changeset<T>(refused(state, error, options)) };
  }
}
