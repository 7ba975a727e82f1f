import { limitOf } from '../../check/bind';
import type { Plan, Step } from '../../plan/plan';
import type { StatementOf } from '../../syntax/ast';
import { PAUSE, ROW, type Stage } from '../stage';

export function limitStage({ statement, drains }: Step<StatementOf<'limit'>>, { compiler }: Plan): Stage {
  const { offset, count } = limitOf(statement);
  return function* (input) {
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
    if (drains === 'fullCount') compiler.context.stats.fullCount = seen;
  };
}
