import { MAX_WRITTEN_DOCUMENTS } from '../../storage/transaction/write-budget';
import { getAttribute, toBool, toInteger } from '../../values';
import { limitOf } from '../check/bind';
import { optionsOf } from '../check/options';
import type { QueryContext } from '../execute/context';
import type { ForStatement, Statement } from '../syntax/ast';
import type { Step } from './plan';

/** Far more than a query gets through in the time that it has without a `maxRuntime`. */
const MOST_TURNS = 1e9;

/**
 * Why a query is bound to run into a limit, if its plan already shows that. Only loops of a known length count.
 *
 * @param runs How often the steps are run.
 */
export function foreseeRunaway(steps: readonly Step[], context: QueryContext, runs = 1): string | undefined {
  let rows = 1;
  for (const [position, step] of steps.entries()) {
    const { statement } = step;
    rows = statement.kind === 'for' ? rows * leastTurns({ ...step, statement }, context) : leastRows(statement, rows);
    if (mayStopEarly(steps.slice(position + 1))) continue;
    const total = rows * runs;
    if (total > MAX_WRITTEN_DOCUMENTS && storesEachRow(statement)) {
      return `the query would write ${total} documents, and one transaction can write ${MAX_WRITTEN_DOCUMENTS} at most`;
    }
    if (total >= MOST_TURNS && !context.options.maxRuntime) {
      return `the query would loop ${total} times; add a LIMIT, or set maxRuntime to let it run`;
    }
    const isAlwaysRun = statement.kind === 'subquery' && !statement.guard;
    const reason = isAlwaysRun && foreseeRunaway(step.steps ?? [], context, total);
    if (reason) return reason;
  }
  return undefined;
}

function leastTurns({ statement: { source }, access, search }: Step<ForStatement>, context: QueryContext): number {
  if (source.kind === 'literal') return Array.isArray(source.value) ? source.value.length : 0;
  if (source.kind === 'collection') {
    return access || search ? 0 : context.read(context.database.collection(source.name)).count;
  }
  if (source.kind !== 'range' || source.from.kind !== 'literal' || source.to.kind !== 'literal') return 0;
  return Math.abs(toInteger(source.to.value) - toInteger(source.from.value)) + 1;
}

function leastRows(statement: Statement, incoming: number): number {
  if (statement.kind === 'limit') {
    const { offset, count } = limitOf(statement);
    return Math.min(Math.max(incoming - offset, 0), count);
  }
  const keepsRows = ['let', 'subquery', 'sort', 'window'].includes(statement.kind) || storesEachRow(statement);
  return keepsRows ? incoming : 0;
}

/** Whether a `LIMIT` may stop asking for rows before a step that needs all of them is reached. */
function mayStopEarly(later: readonly Step[]): boolean {
  const next = later.find(({ statement }) => ['limit', 'sort', 'collect', 'window'].includes(statement.kind));
  return next?.statement.kind === 'limit' && !next.drains;
}

function storesEachRow(statement: Statement): boolean {
  if (statement.kind !== 'upsert' && (statement.kind !== 'write' || statement.operation === 'REMOVE')) return false;
  const options = optionsOf(statement);
  return !toBool(getAttribute(options, 'ignoreErrors')) && getAttribute(options, 'overwriteMode') !== 'ignore';
}
