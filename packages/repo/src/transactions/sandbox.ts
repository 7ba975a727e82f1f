import { argumentError } from '../errors';
import { Budget } from '../session/budget';
import type { Session } from '../session/session';
import { runInFrame } from './ambient';
import { checkTransactionOptions, declarationOf, type TransactionOptions } from './options';
import { provideAndBegin } from './run-transaction';

/** A transaction that is never committed. */
export interface OpenSandbox {
  /** Joins it wherever it is used. */
  readonly session: Session;
  /** Runs a function whose calls join it. */
  enter<T>(work: () => T): T;
  close(): Promise<void>;
}

/** A sandbox that is `shared` is joined by every call on the session's database and pool, until it is closed. */
export async function openSandbox(
  session: Session,
  options: TransactionOptions,
  shared: boolean,
): Promise<OpenSandbox> {
  checkTransactionOptions(options);
  const { scope } = session;
  const budget = new Budget('The sandbox', options, Infinity);
  const declaration = declarationOf(session, options);
  if (!options.write) {
    // A test may write to a collection that has no class, or whose class is loaded later.
    const existing = await scope.database.collections.list(budget.next());
    declaration.writeIfPresent = [...declaration.writeIfPresent, ...existing.map(({ name }) => name)];
  }
  const frame = await provideAndBegin(session, options, declaration, budget);
  frame.transaction.isSandbox = true;
  function close(): Promise<void> {
    if (scope.sandbox === frame) scope.sandbox = undefined;
    return frame.transaction.rollBack();
  }

  if (shared && scope.sandbox) {
    await close();
    throw argumentError('sandbox.begin', 'the repo has an open sandbox already. Roll that one back first, or use run.');
  }
  if (shared) scope.sandbox = frame;
  return { session: session.boundTo(frame), enter: (work) => runInFrame(scope, frame, work), close };
}
