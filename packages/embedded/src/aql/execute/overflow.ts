import { ArangoError, ErrorNum } from '../../errors';
import { tooMuchNesting } from '../syntax/token-stream';

/** A coded error in place of one by which V8 says that the stack, a string or a list has no more room. */
export function codedOverflow(error: unknown): unknown {
  const { name, message } = error as Partial<Error>;
  if (name !== 'RangeError') return error;
  if (message?.includes('call stack')) return tooMuchNesting();
  return new ArangoError(ErrorNum.RESOURCE_LIMIT, `query would need more than the engine can hold: ${message}`);
}

export function guardingOverflow<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw codedOverflow(error);
  }
}
