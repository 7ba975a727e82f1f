import { badParameter } from '../errors';
import { findFunction } from '../functions';
import type { CompileExpression, Database } from '../storage';
import { getAttribute, type Value, type ValueObject } from '../values';
import { bindQuery, parseAndResolve } from './check/check';
import { QueryContext } from './execute/context';
import { guardingOverflow } from './execute/failures';
import { buildPipeline, newRow } from './execute/pipeline';
import { ROW } from './execute/stage';
import { planQuery } from './plan/planner';
import type { ParsedQuery } from './syntax/parser';
import { everyNode, someStatement } from './syntax/walk-statements';

export interface StandaloneOptions {
  /** The bind parameters that the query may use. It need not use them. */
  readonly bindNames: readonly string[];
  /** In bytes. */
  readonly memoryLimit?: number;
  readonly failOnWarning?: boolean;
  readonly database?: Database;
}

export type StandaloneQuery = (bindVars: ValueObject) => Value[];

/** Compiles a query that reads no stored data, for many synchronous runs. Any other query is error 10. */
export function prepareStandalone(text: string, options: StandaloneOptions): StandaloneQuery {
  return guardingOverflow(() => compileStandalone(parseAndResolve(text), options));
}

/** Compiles the expression of a computed value, which is one `RETURN` over `@doc`. */
export const compileExpression: CompileExpression = (text, { database, failOnWarning }) => {
  const query = guardingOverflow(() => parseAndResolve(text));
  if (query.statements.length > 1 || query.statements[0]?.kind !== 'return') {
    throw badParameter('the expression must be a single RETURN, without FOR, LET or a subquery');
  }
  const run = compileStandalone(query, { bindNames: ['doc'], database, failOnWarning });
  return (doc) => run({ doc })[0] ?? null;
};

function compileStandalone(
  query: ParsedQuery,
  { bindNames, database, ...options }: StandaloneOptions,
): StandaloneQuery {
  refuseStoredData(query);
  const usedNames = bindNames.filter((name) => query.bindNames.has(name));
  const parameters = new Map(usedNames.map((name) => [name, query.variables.create()]));
  const context = new QueryContext(database, options);
  const plan = planQuery(bindQuery(query, context, {}, parameters), context);
  const pipeline = buildPipeline(plan.steps, plan);
  const memory = context.memory.open();

  return (bindVars) =>
    guardingOverflow(() => {
      const row = newRow(plan);
      for (const [name, { slot }] of parameters) row[slot] = getAttribute(bindVars, name);
      context.restart();
      memory.release();
      const results: Value[] = [];
      for (const signal of pipeline.run(row)) {
        context.pacer.step();
        if (signal !== ROW) continue;
        memory.hold(pipeline.result);
        results.push(pipeline.result);
      }
      return results;
    });
}

function refuseStoredData({ statements, withCollections }: ParsedQuery): void {
  const usesGraph = statements.some((statement) =>
    someStatement(statement, ({ kind }) => kind === 'traversal' || kind === 'pathSearch'),
  );
  if (usesGraph) throw badParameter('this query cannot traverse a graph');
  for (const node of [...withCollections, ...everyNode(statements)]) {
    if (node.kind === 'collection') throw badParameter(`this query cannot use the collection or view '${node.name}'`);
    if (
      node.kind === 'call' &&
      (node.name === 'SLEEP' || node.name.includes('::') || findFunction(node.name)?.needsDatabase)
    ) {
      throw badParameter(`this query cannot use the function ${node.name}()`);
    }
  }
}
