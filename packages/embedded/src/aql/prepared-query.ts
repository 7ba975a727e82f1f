import type { Collection, Database, Transaction } from '../storage';
import type { ValueObject } from '../values';
import { bindQuery, parseAndResolve, type CheckedQuery } from './check/check';
import { isVolatileCall } from './check/fold';
import { QueryContext, type QueryOptions } from './execute/context';
import { guardingOverflow, whileIn } from './execute/failures';
import { buildPipeline, newRow, type Observer, type Pipeline } from './execute/pipeline';
import { planJson } from './explain/plan-json';
import { Profile } from './explain/profile';
import type { Plan } from './plan/plan';
import { planQuery } from './plan/planner';
import { foreseeRunaway } from './plan/runaway';
import { QueryRun } from './query-run';
import { everyNode } from './syntax/walk-statements';

/** The level of `profile` from which the plan and its nodes are reported. */
const PROFILE_NODES = 2;

/** A checked query, to be either explained or executed, once. */
export class PreparedQuery {
  /** What the query's transaction has to declare. */
  readonly collections: { readonly read: Collection[]; readonly write: Collection[]; readonly exclusive: Collection[] };
  readonly #context: QueryContext;
  readonly #profile = new Profile();
  readonly #query: CheckedQuery;

  constructor(context: QueryContext, text: string, bindVars: ValueObject) {
    this.#context = context;
    const parsed = this.#profile.measure('parsing', () => parseAndResolve(text));
    this.#query = this.#profile.measure('optimizing ast', () => bindQuery(parsed, context, bindVars));
    const { read, write, exclusive } = this.#query.access;
    this.collections = {
      read: [...read].filter((collection) => !write.has(collection) && !context.skips(collection)),
      write: [...write].filter((collection) => !exclusive.has(collection)),
      exclusive: [...exclusive],
    };
  }

  /** The body of the reply to `POST /_api/explain`. */
  explain(transaction: Transaction): ValueObject {
    const { plan } = this.#instantiate(transaction);
    const { warnings, memory } = this.#context;
    const { statements, access } = this.#query;
    return {
      plan: guardingOverflow(() => planJson(plan, access)),
      cacheable: access.write.size === 0 && warnings.length === 0 && !everyNode(statements).some(isVolatileCall),
      warnings: [...warnings],
      stats: {
        rulesExecuted: plan.rules.size,
        rulesSkipped: 0,
        plansCreated: 1,
        peakMemoryUsage: memory.peak,
        executionTime: this.#profile.total,
      },
    };
  }

  /** Plans the query on what the transaction sees now. Nothing runs until rows are fetched. */
  execute(transaction: Transaction): QueryRun {
    const profilesNodes = (this.#context.options.profile ?? 0) >= PROFILE_NODES;
    const { plan, pipeline } = this.#instantiate(transaction, profilesNodes ? this.#profile.observe : undefined);
    return new QueryRun({
      context: this.#context,
      pipeline,
      signals: pipeline.run(newRow(plan))[Symbol.iterator](),
      profile: this.#profile,
      hopelessBecause: () => foreseeRunaway(plan.steps, this.#context),
      plan: profilesNodes ? planJson(plan, this.#query.access) : undefined,
    });
  }

  #instantiate(transaction: Transaction, observe?: Observer): { plan: Plan; pipeline: Pipeline } {
    this.#context.attach(transaction);
    return whileIn('optimizing plan', () => {
      const plan = this.#profile.measure('optimizing plan', () => planQuery(this.#query, this.#context));
      const pipeline = this.#profile.measure('instantiating executors', () => buildPipeline(plan.steps, plan, observe));
      return { plan, pipeline };
    });
  }
}

/**
 * Parses a query and checks it against its bind parameters and the database. Throws what a server would.
 *
 * @example
 * const query = prepareQuery(database, 'FOR u IN users FILTER u.age > @age RETURN u', { age: 30 });
 * const rows = await Transaction.run(database, query.collections, (transaction) =>
 *   query.execute(transaction).fetch(Infinity),
 * );
 */
export function prepareQuery(
  database: Database,
  text: string,
  bindVars: ValueObject = {},
  options: QueryOptions = {},
): PreparedQuery {
  return whileIn('parsing', () => new PreparedQuery(new QueryContext(database, options), text, bindVars));
}
