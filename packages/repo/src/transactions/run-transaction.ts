import type { CallOptions } from 'arango-ecto/driver';
import { argumentError, RollbackError } from '../errors';
import { Budget, CONFLICT_RETRIES } from '../session/budget';
import { explainError, isMissingCollection } from '../session/server-errors';
import type { Session } from '../session/session';
import { type Frame, runInFrame } from './ambient';
import { begin, type Declaration, settle } from './begin';
import { checkTransactionOptions, classesOf, declarationOf, type TransactionOptions } from './options';

type Work<T> = (session: Session) => T | Promise<T>;

/** Nothing can be created once the transaction holds its locks, so dynamic mode does it all first. */
export async function provideAndBegin(
  session: Session,
  options: TransactionOptions,
  declaration: Declaration,
  budget: Budget,
): Promise<Frame> {
  const { scope } = session;
  const { write, writeIfPresent, exclusive = [], read = [] } = declaration;
  for (let isFirstTry = true; ; isFirstTry = false) {
    try {
      if (scope.provisioner) {
        budget.next();
        const collections = [...write, ...writeIfPresent, ...exclusive, ...read];
        await budget.wait(scope.provisioner.provideAhead(session.catalog(classesOf(options)), collections));
      }
      return await begin(scope, declaration, budget);
    } catch (error) {
      if (!isFirstTry || !scope.provisioner || !isMissingCollection(error)) throw explainError(error, scope);
      scope.provisioner.forget();
    }
  }
}

function runWork<T>(session: Session, frame: Frame, budget: Budget, work: Work<T>): Promise<T> {
  return budget.wait(runInFrame(session.scope, frame, async () => work(session.boundTo(frame))));
}

async function join<T>(session: Session, frame: Frame, budget: Budget, work: Work<T>, forgives: boolean): Promise<T> {
  const { transaction } = frame;
  transaction.checkUsable();
  const writesBefore = transaction.writes;
  try {
    return await runWork(session, frame, budget, work);
  } catch (error) {
    if (transaction.writes > writesBefore || !(forgives || transaction.isSandbox)) transaction.doom(error);
    throw error;
  }
}

/**
 * Runs `work` in a new transaction, or in the one that is open already. With `forgivesUnwritten`, a failure spoils
 * that one only if something was written.
 */
export async function runTransaction<T>(
  session: Session,
  work: Work<T>,
  options: TransactionOptions,
  { forgivesUnwritten = false } = {},
): Promise<T> {
  checkTransactionOptions(options);
  const budget = new Budget('The transaction', options, Infinity);
  const declaration = declarationOf(session, options);
  const outer = session.frame(false);
  budget.next();
  if (outer) {
    outer.transaction.checkUsable();
    outer.transaction.checkDeclared([...declaration.write, ...(declaration.exclusive ?? [])]);
    // An earlier one may be waiting for this one, so the wait for the turn has a limit even if the work has none.
    const patience = session.budget('The wait for an earlier nested transaction', options);
    return outer.nest(patience, (inner) => join(session, inner, budget, work, forgivesUnwritten));
  }
  const attempts = budget.retrying(options.retries ?? 0, '/_api/transaction', async () => {
    const frame = await provideAndBegin(session, options, declaration, budget);
    return settle(frame, () => runWork(session, frame, budget, work));
  });
  return session.pool.hold(attempts);
}

/** The transaction around a write with `prepareChanges`, whose callbacks may write to any known collection. */
export function runPrepared<T>(session: Session, work: Work<T>, options: CallOptions): Promise<T> {
  const { signal, timeout = session.pool.timeout } = options;
  return runTransaction(session, work, { signal, timeout, retries: CONFLICT_RETRIES }, { forgivesUnwritten: true });
}

/** Ends the current transaction. Catching the error does not save it. */
export function rollBack(session: Session, reason: unknown): never {
  const transaction = session.frame(false)?.transaction;
  if (!transaction) throw argumentError('repo.rollback', 'there is no transaction. Call it inside repo.transaction.');
  const error = new RollbackError(reason);
  if (!transaction.isSandbox) transaction.doom(error);
  throw error;
}
