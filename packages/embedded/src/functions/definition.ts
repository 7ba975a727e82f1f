import { ArangoError, ErrorNum } from '../errors';
import type { Collection, CollectionReader, Database, Transaction } from '../storage';
import type { Value } from '../values';
import { checkArgumentLengths, resourceLimit } from './limits';

/** What a running query offers to the functions that it calls. */
export interface CallContext {
  readonly database: Database;
  readonly transaction: Transaction;
  /** Null while authentication is off. */
  readonly userName: string | null;
  /** The collection as it was when the query began, without the query's own writes. Checks the user's rights. */
  read(collection: Collection): CollectionReader;
  /** Records a warning, or throws it if the query has `failOnWarning`. */
  warn(errorNum: number, message: string): void;
  /** Has the query pause before it takes its next step. Functions are synchronous, so the call returns at once. */
  sleep(milliseconds: number): void;
  /** Announces a large result before it is built; throws if the query's `memoryLimit` has no room for it. */
  reserve(bytes: number): void;
}

/** Takes the evaluated arguments, whose number is already checked. */
export type Implementation = (args: readonly Value[], context: CallContext) => Value;

/** The least and the greatest number of arguments. */
export type Arity = readonly [min: number, max: number];

export interface FunctionTraits {
  readonly aliases?: readonly string[];
  /** False if a call may not be evaluated ahead of time or only once: it is random, has effects or reads state. */
  readonly deterministic?: boolean;
  /** It can read any collection, and so may not follow a write or stand in `PRUNE` or a computed value. */
  readonly readsDocuments?: boolean;
  /** It needs the database, and so is refused in computed values and the `aql` analyzer. */
  readonly needsDatabase?: boolean;
  /** Its first argument may be a bare collection, which it is given as the collection's name. */
  readonly takesCollection?: boolean;
}

export interface FunctionDefinition extends Required<FunctionTraits> {
  readonly name: string;
  readonly minArguments: number;
  readonly maxArguments: number;
  readonly call: Implementation;
}

/**
 * Thrown by an implementation to end the call with a warning and, unless another result is given, null.
 * It is no `Error`, since a query may raise one for every row and stack traces are dear.
 */
export class CallWarning {
  /** @param detail Left out for a wrong argument type, which has a message of its own. */
  constructor(
    readonly errorNum: number,
    readonly detail?: string,
    readonly result: Value = null,
  ) {}

  /** The server's text for this warning in the named function. */
  messageFor(name: string): string {
    return this.detail === undefined
      ? `invalid argument type in call to function '${name}()'`
      : `in function '${name}()': ${this.detail}`;
  }
}

/** Warning 1542, to be thrown. */
export function invalidArgument(result: Value = null): CallWarning {
  return new CallWarning(ErrorNum.QUERY_FUNCTION_ARGUMENT_TYPE_MISMATCH, undefined, result);
}

/** Error 1542, for the few functions where a wrong argument ends the query. */
export function argumentError(name: string): ArangoError {
  const warning = invalidArgument();
  return new ArangoError(warning.errorNum, warning.messageFor(name));
}

/**
 * Describes an AQL function for the registry.
 *
 * @example
 * define('FIRST', [1, 1], ([list]) => expectArray(list)[0] ?? null);
 */
export function define(
  name: string,
  arity: Arity,
  run: Implementation,
  traits: FunctionTraits = {},
): FunctionDefinition {
  const readsDocuments = traits.readsDocuments ?? false;
  const needsDatabase = traits.needsDatabase ?? readsDocuments;
  return {
    name,
    minArguments: arity[0],
    maxArguments: arity[1],
    aliases: traits.aliases ?? [],
    deterministic: traits.deterministic ?? !needsDatabase,
    readsDocuments,
    needsDatabase,
    takesCollection: traits.takesCollection ?? false,
    call(args, context) {
      checkArgumentLengths(name, args);
      try {
        return run(args, context);
      } catch (thrown) {
        // The runtime's own limits, on the length of a string or the depth of the stack.
        if ((thrown as Error).name === 'RangeError')
          throw resourceLimit(`a value in ${name}() is too large or too deep`);
        if (!(thrown instanceof CallWarning)) throw thrown;
        context.warn(thrown.errorNum, thrown.messageFor(name));
        return thrown.result;
      }
    },
  };
}
