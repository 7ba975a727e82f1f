import { DriverError } from 'arango-ecto/driver';
import { wrapError } from 'arango-ecto/driver/internal';
import type { Class } from 'arango-ecto/schema';
import { type Budget, CONFLICT_RETRIES } from '../session/budget';
import type { Needs, Session } from '../session/session';
import type { Frame } from '../transactions/ambient';
import { begin, settle } from '../transactions/begin';
import { Writer } from './writer';

/** What a write touches. */
export interface Footprint {
  readonly classes: readonly Class[];
  readonly write: readonly string[];
  /** Where dependents may be. A collection that does not exist holds none. */
  readonly writeIfPresent: readonly string[];
  /** False if the work cannot be left half done, and so needs no transaction. */
  readonly needsTransaction: boolean;
}

type Work<T> = (writer: Writer) => Promise<T>;

const needsOf = ({ classes, writeIfPresent }: Footprint): Needs => ({
  classes,
  collections: writeIfPresent,
  readOnly: false,
});

async function inOpenTransaction<T>(writer: Writer, footprint: Footprint, work: Work<T>): Promise<T> {
  const transaction = writer.transaction!;
  const writesBefore = transaction.writes;
  try {
    return await work(writer);
  } catch (error) {
    if (footprint.needsTransaction && transaction.writes > writesBefore) transaction.doom(error);
    throw error;
  }
}

function join<T>(session: Session, frame: Frame, footprint: Footprint, budget: Budget, work: Work<T>): Promise<T> {
  const writer = new Writer(session.database, frame.transaction, budget);
  frame.transaction.checkDeclared([...footprint.write, ...footprint.writeIfPresent.filter((it) => writer.has(it))]);
  return frame.inTurn(budget, () =>
    session.provisioned(needsOf(footprint), frame, budget, () => inOpenTransaction(writer, footprint, work)),
  );
}

async function inOwnTransaction<T>(session: Session, footprint: Footprint, budget: Budget, work: Work<T>): Promise<T> {
  const { write, writeIfPresent } = footprint;
  const frame = await begin(session.scope, { write, writeIfPresent }, budget);
  return settle(frame, () =>
    work(new Writer(session.database, frame.transaction, budget)).catch((error: unknown) => {
      if (!(error instanceof DriverError) || error.code !== 'outcome_unknown') throw error;
      const message =
        'A request of the write got no answer, so it was rolled back and nothing is written. Run it again.';
      throw wrapError('transaction_lost', message, error);
    }),
  );
}

/**
 * Runs the requests of one write, whole or not at all. In an open transaction it takes its turn. Otherwise it runs
 * again after a write-write conflict, so `work` must keep nothing from one run to the next.
 */
export function runWrite<T>(session: Session, footprint: Footprint, budget: Budget, work: Work<T>): Promise<T> {
  const frame = session.frame(false);
  if (frame) return join(session, frame, footprint, budget, work);
  const attempts = (): Promise<T> =>
    footprint.needsTransaction
      ? budget.retrying(CONFLICT_RETRIES, '/_api/transaction', () => inOwnTransaction(session, footprint, budget, work))
      : budget.retrying(CONFLICT_RETRIES, '/_api/document', () =>
          work(new Writer(session.database, undefined, budget)),
        );
  return session.pool.hold(session.provisioned(needsOf(footprint), undefined, budget, attempts));
}
