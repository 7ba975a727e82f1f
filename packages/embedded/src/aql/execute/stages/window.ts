import type { Value } from '../../../values';
import { optionsOf } from '../../check/options';
import type { Plan, Step } from '../../plan/plan';
import type { WindowStatement } from '../../syntax/ast';
import type { Aggregate } from '../aggregators';
import { consume, PAUSE, ROW, type Stage } from '../stage';
import { compileAggregate } from './collect';
import { rowCopier } from './held-rows';
import { readFraming } from './window-frames';

interface Entry {
  readonly position: number | undefined;
  /** The argument of each aggregate. */
  readonly inputs: Value[];
  readonly saved: Value[];
}

/** The aggregates over the entries from `start` up to, and without, `end`. */
interface Frame {
  readonly start: number;
  end: number;
  readonly aggregates: readonly Aggregate[];
}

export function windowStage(step: Step<WindowStatement>, plan: Plan): Stage {
  const { compiler } = plan;
  const { memory, pacer } = compiler.context;
  const { bounds, rangeValue, aggregates } = step.statement;
  const framing = readFraming(optionsOf({ options: bounds }), rangeValue !== undefined, compiler.context);
  const range = rangeValue && compiler.compile(rangeValue);
  const compiled = aggregates.map((aggregate) => compileAggregate(aggregate, compiler));
  const copier = rowCopier(step, plan);

  return function* (input, row) {
    const [rowsAccount, frameAccount] = [memory.open(), memory.open()];
    const placed: Entry[] = [];
    const unplaced: Entry[] = [];
    try {
      yield* consume(input, () => {
        const position = framing.positionOf(range?.(row) ?? null, placed.length);
        const entry = { position, inputs: compiled.map((aggregate) => aggregate.input(row)), saved: copier.save(row) };
        rowsAccount.charge(memory.sizeOf(entry.inputs) + copier.sizeOf(entry.saved));
        (position === undefined ? unplaced : placed).push(entry);
      });
      placed.sort((left, right) => left.position! - right.position!);

      let frame: Frame | undefined;
      for (const { position, saved } of placed) {
        const [low, high] = framing.frameAt(position!);
        const start = countWhile(placed, (other) => other < low);
        const end = countWhile(placed, (other) => other <= high);
        // A frame that only grows, as for a running total, keeps what it has added up.
        if (frame?.start !== start || frame.end > end) {
          frameAccount.release();
          frame = { start, end: start, aggregates: compiled.map(({ aggregator }) => aggregator.start(frameAccount)) };
        }
        for (; frame.end < end; frame.end++) {
          const { inputs } = placed[frame.end]!;
          frame.aggregates.forEach((aggregate, at) => aggregate.add(inputs[at] as Value));
          if (pacer.due()) yield PAUSE;
        }
        if (pacer.due()) yield PAUSE;
        copier.restore(saved, row);
        for (const [at, { slot }] of compiled.entries()) row[slot] = frame.aggregates[at]!.result();
        yield ROW;
      }
      for (const { saved } of unplaced) {
        copier.restore(saved, row);
        for (const { slot } of compiled) row[slot] = null;
        yield ROW;
      }
    } finally {
      rowsAccount.release();
      frameAccount.release();
    }
  };
}

/** How many of the sorted entries pass a test that holds for the first ones only. */
function countWhile(entries: readonly Entry[], test: (position: number) => boolean): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(entries[middle]!.position!)) low = middle + 1;
    else high = middle;
  }
  return low;
}
