import type { Call, Expression, Statement } from '../aql/syntax/ast';
import type { CallContext } from '../functions/definition';
import type { Collection, Index } from '../storage';
import type { Value, ValueObject } from '../values';

/** The values of a query's variables, by their slots. */
export type Row = Value[];

export type Evaluate = (row: Row) => Value;

/** What the planner lends to a source. */
export interface PlanHost {
  readonly context: CallContext;
  /** False inside another loop, where the order of one turn is not the order of all rows. */
  readonly runsOnce: boolean;
  compile(expression: Expression): Evaluate;
}

/** A document found by a source, with what the source knows about the find. */
export interface Hit {
  readonly document: ValueObject;
  /** The result of a call that the source `answers`, given its evaluated arguments. */
  answer(name: string, args: readonly Value[]): Value;
}

/** Feeds a `FOR` from a view, or from an inverted, geo or vector index. */
export interface DocumentSource {
  /** The later sort, and the operands of later filters, whose work the source does. The planner leaves them out. */
  readonly absorbed: ReadonlySet<Statement | Expression>;
  /** The names of the optimizer rules that a server reports for such a plan. */
  readonly rules: readonly string[];
  /** The attributes of the plan node, with its `type`. */
  explain(): ValueObject;
  /** Whether the call is to be put to the current hit, rather than to the function of its name. */
  answers(call: Call): boolean;
  /** Runs the search for one row of the enclosing loops. */
  open(row: Row): Iterable<Hit>;
}

/** The hits of a source that answers no calls. */
export function* plainHits(found: Iterable<{ readonly document: ValueObject }>): Generator<Hit> {
  const answer = (): null => null;
  for (const { document } of found) yield { document, answer };
}

/** The attributes of a plan node that reads a collection through an index. */
export function explainIndexUse(collection: Collection, index: Index, type = 'IndexNode'): ValueObject {
  const { id, name, fields, unique, sparse, properties } = index;
  const described = { id, type: index.type, name, fields: [...fields], unique, sparse, ...properties };
  return { type, database: collection.database.name, collection: collection.name, indexes: [described] };
}
