import { limitOf } from '../../check/bind';
import type { Plan, Step } from '../../plan/plan';
import type { StatementOf } from '../../syntax/ast';
import type { Statistics } from '../context';
import { PAUSE, ROW, type Signals, type Stage } from '../stage';

type LimitStep = Step<StatementOf<'limit'>>;

export function limitStage(step: LimitStep, { compiler }: Plan): Stage {
  return (input) => limitRows(input, step, compiler.context.stats);
}

function* limitRows(input: Signals, { statement, drains }: LimitStep, stats: Statistics): Signals {
  const { offset, count } = limitOf(statement);
  let seen = 0;
  // Even LIMIT 0 pulls one row, so that the variables before the first loop get set.
  for (const signal of input) {
    if (signal === PAUSE) {
      yield PAUSE;
      continue;
    }
    if (++seen > offset && seen <= offset + count) yield ROW;
    if (seen >= offset + count && !drains) return;
  }
  if (drains === 'fullCount') stats.fullCount = seen;
}
