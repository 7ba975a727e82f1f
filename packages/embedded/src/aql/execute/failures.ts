import { ArangoError, ErrorNum } from '../../errors';
import { tooMuchNesting } from '../syntax/token-stream';

/** A coded error in place of one by which V8 says that the stack, a string or a list has no more room. */
function codedOverflow(error: unknown): unknown {
  const { name, message } = error as Partial<Error>;
  if (name !== 'RangeError') return error;
  if (message?.includes('call stack')) return tooMuchNesting();
  return new ArangoError(ErrorNum.RESOURCE_LIMIT, `query would need more than the engine can hold: ${message}`);
}

/** The error as a server words it, with the phase of the query in which it arose. */
export function queryFailure(thrown: unknown, phase: 'parsing' | 'optimizing plan' | 'executing'): unknown {
  const error = codedOverflow(thrown);
  if (!(error instanceof ArangoError)) return error;
  return new ArangoError(error.errorNum, `AQL: ${error.message} (while ${phase})`, error.status);
}

export function whileIn<Result>(phase: 'parsing' | 'optimizing plan', work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw queryFailure(error, phase);
  }
}

export function guardingOverflow<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw codedOverflow(error);
  }
}
