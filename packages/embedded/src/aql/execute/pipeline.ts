import { ArangoError, ErrorNum } from '../../errors';
import { hashKey, toBool, type Value } from '../../values';
import { pathSearchStage, traversalStage } from '../graph/stages';
import type { Plan, Step } from '../plan/plan';
import type { StatementOf, SubqueryStatement } from '../syntax/ast';
import type { Row } from './compiler';
import { eachRow, expandRows, fuse, PAUSE, ROW, type Signals, type Stage } from './stage';
import { collectStage } from './stages/collect';
import { limitStage } from './stages/limit';
import { forStage } from './stages/loops';
import { sortStage } from './stages/sort';
import { windowStage } from './stages/window';
import { writeStage } from './stages/writes';

/** A query or subquery, ready to run any number of times. */
export interface Pipeline {
  /** Gives `ROW` for each result, and none if the query ends in a write. */
  run(row: Row): Signals;
  /** The result that the latest `ROW` stood for. */
  readonly result: Value;
}

/** Lets a profile see what passes through a step. */
export type Observer = (step: Step, stage: Stage) => Stage;

export function newRow({ variables }: Plan): Row {
  return variables.map(() => null);
}

export function buildPipeline(steps: readonly Step[], plan: Plan, observe?: Observer): Pipeline {
  const { pacer } = plan.compiler.context;
  const latest = { result: null as Value };
  const stages = steps.map((step) => {
    const stage =
      step.statement.kind === 'return'
        ? returnStage(step.statement, plan, (value) => (latest.result = value))
        : stageOf(step, plan, observe);
    return observe?.(step, stage) ?? stage;
  });
  if (steps.at(-1)?.statement.kind !== 'return') stages.push(eachRow(pacer, () => false));
  const fused = fuse(pacer, stages);
  return Object.assign(latest, {
    run: (row: Row) => fused.reduce<Signals>((input, stage) => stage(input, row), [ROW]),
  });
}

function stageOf(step: Step, plan: Plan, observe?: Observer): Stage {
  const { compiler } = plan;
  const { pacer, stats, memory } = compiler.context;
  const { statement } = step;
  switch (statement.kind) {
    case 'let': {
      const evaluate = compiler.compile(statement.value);
      const { slot } = statement.variable;
      // Each LET can double the value of the one before it.
      const canGrow = ['array', 'object', 'call'].includes(statement.value.kind);
      return eachRow(pacer, (row) => void (row[slot] = canGrow ? memory.admit(evaluate(row)) : evaluate(row)));
    }
    case 'filter': {
      const evaluate = compiler.compile(statement.condition);
      return eachRow(pacer, (row) => {
        const passes = toBool(evaluate(row));
        if (!passes) stats.filtered++;
        return passes;
      });
    }
    case 'subquery':
      return subqueryStage(statement, buildPipeline(step.steps ?? [], plan, observe), plan);
    case 'for':
      return forStage({ ...step, statement }, plan);
    case 'traversal':
      return traversalStage({ ...step, statement }, plan);
    case 'pathSearch':
      return pathSearchStage({ ...step, statement }, plan);
    case 'sort':
      return sortStage({ ...step, statement }, plan);
    case 'limit':
      return limitStage({ ...step, statement }, plan);
    case 'collect':
      return collectStage({ ...step, statement }, plan);
    case 'window':
      return windowStage({ ...step, statement }, plan);
    case 'write':
    case 'upsert':
      return writeStage({ ...step, statement }, plan);
    default:
      throw new ArangoError(ErrorNum.INTERNAL, `a '${statement.kind}' statement cannot stand here`);
  }
}

function subqueryStage({ variable, guard }: SubqueryStatement, pipeline: Pipeline, { compiler }: Plan): Stage {
  const isNeeded = guard && compiler.compile(guard);
  const account = compiler.context.memory.open();
  return expandRows(function* (row) {
    const results: Value[] = [];
    account.release();
    for (const signal of !isNeeded || toBool(isNeeded(row)) ? pipeline.run(row) : []) {
      if (signal === PAUSE) {
        yield PAUSE;
        continue;
      }
      account.hold(pipeline.result);
      results.push(pipeline.result);
    }
    row[variable.slot] = results;
    yield ROW;
  });
}

function returnStage(
  { value, distinct }: StatementOf<'return'>,
  { compiler }: Plan,
  emit: (value: Value) => void,
): Stage {
  const { pacer, memory } = compiler.context;
  const evaluate = compiler.compile(value);
  if (!distinct) return eachRow(pacer, (row) => void emit(evaluate(row)));

  const account = memory.open();
  return (input, row) => {
    const seen = new Set<string>();
    account.release();
    const isNew = (): boolean => {
      const result = evaluate(row);
      const key = hashKey(result);
      if (seen.has(key)) return false;
      account.hold(key);
      seen.add(key);
      emit(result);
      return true;
    };
    return eachRow(pacer, isNew)(input, row);
  };
}
