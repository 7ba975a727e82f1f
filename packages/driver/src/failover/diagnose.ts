import type { DriverError } from '../errors/driver-error';
import { ErrorNum } from '../errors/error-numbers';

/**
 * What a failed attempt means for the next.
 * - `unsent`: no connection could be made.
 * - `broken_socket`: the connection broke before the request was written; another may work.
 * - `turned_away`: the server ran nothing, and may be ready soon.
 * - `occupied`: the cursor or transaction is still busy with an earlier attempt.
 * - `doubtful`: the request may have run.
 * - `conflict`: it lost against another writer, and was undone.
 * - `unauthorized`: it did not run, for want of a valid login.
 * - `final`: trying again would change nothing.
 */
export type Diagnosis =
  'unsent' | 'broken_socket' | 'turned_away' | 'occupied' | 'doubtful' | 'conflict' | 'unauthorized' | 'final';

export function diagnose(error: DriverError): Diagnosis {
  if (error.errorNum === ErrorNum.locked || error.errorNum === ErrorNum.cursorBusy) return 'occupied';
  switch (error.code) {
    case 'connection_failed':
      return (error.cause as NodeJS.ErrnoException | undefined)?.syscall === 'write' ? 'broken_socket' : 'unsent';
    case 'no_leader':
    case 'overloaded':
      return 'turned_away';
    case 'unavailable':
      return isStartingUp(error) ? 'turned_away' : 'doubtful';
    case 'connection_lost':
    case 'timeout':
      return 'doubtful';
    case 'invalid_response':
      // Whoever redirects a request, or does not know its path, has not passed it on.
      return (error.status ?? 0) >= 300 ? 'final' : 'doubtful';
    case 'write_conflict':
      return 'conflict';
    case 'unauthorized':
      return 'unauthorized';
    default:
      return 'final';
  }
}

function isStartingUp({ errorNum, serverMessage = '' }: DriverError): boolean {
  if (errorNum === ErrorNum.startingUp) return true;
  return errorNum === ErrorNum.serviceUnavailable && /start(ing)?[- ]?up|maintenance/i.test(serverMessage);
}

const FIRST_PAUSE = 25;
const LONGEST_PAUSE = 1_000;

/** Milliseconds before repeat number `count`: doubling, and spread out so that rivals do not meet again. */
export function pauseBefore(count: number): number {
  const ceiling = Math.min(FIRST_PAUSE * 2 ** (count - 1), LONGEST_PAUSE);
  return Math.ceil(ceiling * (0.5 + Math.random() / 2));
}
