import type { Row } from './compiler';
import type { Pacer } from './pacer';

/** The row now holds the next result of the stage. */
export const ROW = 'row';
/** The query has had its turn. Every stage hands this on. */
export const PAUSE = 'pause';

export type Signal = typeof ROW | typeof PAUSE;
export type Signals = Iterable<Signal>;

/** A running statement. It pulls rows from the stage before it only as its own are asked for. */
export type Stage = (input: Signals, row: Row) => Signals;

/** A stage that looks at each row, and hands it on unless `visit` says false. */
export function eachRow(pacer: Pacer, visit: (row: Row) => boolean | void): Stage {
  return function* (input, row) {
    for (const signal of input) {
      const passes = signal === ROW && visit(row) !== false;
      if (signal === PAUSE || pacer.owesSleep) yield PAUSE;
      if (passes) yield ROW;
    }
  };
}

/** A stage that turns each row into any number of rows. */
export function expandRows(expand: (row: Row) => Signals): Stage {
  return function* (input, row) {
    for (const signal of input) {
      if (signal === PAUSE) yield PAUSE;
      else yield* expand(row);
    }
  };
}

/** A stage that hands on a row for each item, once `take` has put the item into it. */
export function loop<Item>(
  pacer: Pacer,
  open: (row: Row) => Iterable<Item>,
  take: (item: Item, row: Row) => void,
): Stage {
  return function* (input, row) {
    for (const signal of input) {
      if (signal === PAUSE) {
        yield PAUSE;
        continue;
      }
      for (const item of open(row)) {
        if (pacer.due()) yield PAUSE;
        take(item, row);
        yield ROW;
      }
    }
  };
}

/** Reads the input to its end, for a stage that needs all rows before it can give any. */
export function* consume(input: Signals, visit: () => void): Generator<typeof PAUSE> {
  for (const signal of input) {
    if (signal === PAUSE) yield PAUSE;
    else visit();
  }
}
