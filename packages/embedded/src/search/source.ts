import type { Call, Expression, Statement } from '../aql/syntax/ast';
import type { CallContext } from '../functions/definition';
import type { Value, ValueObject } from '../values';

/** What the planner lends to a source. The row is opaque here. */
export interface PlanHost<Row> {
  readonly context: CallContext;
  compile(expression: Expression): (row: Row) => Value;
}

/** A document found by a source, with what the source knows about the find. */
export interface Hit {
  readonly document: ValueObject;
  /** The result of a call that the source `answers`, given its evaluated arguments. */
  answer(name: string, args: readonly Value[]): Value;
}

/** Feeds a `FOR` from a view, or from an inverted, geo or vector index. */
export interface DocumentSource<Row> {
  /** The later statements whose work the source does. The planner leaves them out. */
  readonly absorbed: ReadonlySet<Statement>;
  /** The names of the optimizer rules that a server reports for such a plan. */
  readonly rules: readonly string[];
  /** The attributes of the plan node, with its `type`. */
  explain(): ValueObject;
  /** Whether the call is to be put to the current hit, rather than to the function of its name. */
  answers(call: Call): boolean;
  /** Runs the search for one row of the enclosing loops. */
  open(row: Row): Iterable<Hit>;
}

/** A hit of a source that answers no calls. */
export function plainHit(document: ValueObject): Hit {
  return { document, answer: noAnswer };
}

function noAnswer(): null {
  return null;
}
