import { compare, type Value } from '../../../values';
import { isTrue } from '../../plan/effects';
import type { Plan, Step } from '../../plan/plan';
import type { StatementOf } from '../../syntax/ast';
import { consume, PAUSE, ROW, type Stage } from '../stage';
import { rowCopier } from './held-rows';

interface Entry {
  readonly keys: Value[];
  readonly saved: Value[];
}

/** Compares two lists of keys. A direction is 1 or -1, and 1 where there is none. */
export function compareKeys(
  left: readonly Value[],
  right: readonly Value[],
  directions: readonly number[] = [],
): number {
  for (let position = 0; position < left.length; position++) {
    const order = compare(left[position] as Value, right[position] as Value);
    if (order !== 0) return order * (directions[position] ?? 1);
  }
  return 0;
}

export function sortStage(step: Step<StatementOf<'sort'>>, plan: Plan): Stage {
  const { memory, pacer } = plan.compiler.context;
  const evaluators = step.statement.keys.map(({ value }) => plan.compiler.compile(value));
  const directions = step.statement.keys.map(({ direction }) => (isTrue(direction) ? 1 : -1));
  const byKeys = (left: Entry, right: Entry): number => compareKeys(left.keys, right.keys, directions);
  const copier = rowCopier(step, plan);
  const wanted = Math.max(step.rowsWanted ?? Infinity, 1);

  return function* (input, row) {
    const account = memory.open();
    const hold = ({ keys, saved }: Entry): void => account.charge(memory.sizeOf(keys) + copier.sizeOf(saved));
    const entries: Entry[] = [];
    // Before a LIMIT, the last row that is still wanted. Whatever sorts after it can be dropped at once.
    let last: Entry | undefined;
    try {
      yield* consume(input, () => {
        const keys = evaluators.map((evaluate) => evaluate(row));
        if (last && compareKeys(keys, last.keys, directions) >= 0) return;
        const entry = { keys, saved: copier.save(row) };
        hold(entry);
        if (entries.push(entry) < 2 * wanted) return;
        entries.sort(byKeys).length = wanted;
        last = entries.at(-1);
        account.release();
        entries.forEach(hold);
      });
      for (const { saved } of entries.sort(byKeys)) {
        if (pacer.due()) yield PAUSE;
        copier.restore(saved, row);
        yield ROW;
      }
    } finally {
      account.release();
    }
  };
}
