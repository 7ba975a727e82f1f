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

/** Looks at a row, which goes on unless it says false. */
type Visit = (row: Row) => boolean | void;

type VisitingStage = Stage & { readonly visits: readonly Visit[] };

/** A stage that hands on each row that passes all the visits. */
export function eachRow(pacer: Pacer, ...visits: Visit[]): VisitingStage {
  return Object.assign((input: Signals, row: Row) => visitRows(input, row, pacer, visits), { visits });
}

function* visitRows(input: Signals, row: Row, pacer: Pacer, visits: readonly Visit[]): Signals {
  for (const signal of input) {
    let passes = signal === ROW;
    for (let position = 0; passes && position < visits.length; position++) {
      passes = visits[position]!(row) !== false;
      if (pacer.owesSleep) yield PAUSE;
    }
    if (passes || signal === PAUSE) yield signal;
  }
}

/** Joins neighbours that only visit rows. Each stage is a frame on the stack, and costs time for each row. */
export function fuse(pacer: Pacer, stages: readonly Stage[]): Stage[] {
  const groups: (Stage | Visit[])[] = [];
  for (const stage of stages) {
    const last = groups.at(-1);
    if (!isVisiting(stage)) groups.push(stage);
    else if (Array.isArray(last)) last.push(...stage.visits);
    else groups.push([...stage.visits]);
  }
  return groups.map((group) => (Array.isArray(group) ? eachRow(pacer, ...group) : group));
}

function isVisiting(stage: Stage): stage is VisitingStage {
  return 'visits' in stage;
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
  return (input, row) => loopOver(input, row, pacer, open, take);
}

function* loopOver<Item>(
  input: Signals,
  row: Row,
  pacer: Pacer,
  open: (row: Row) => Iterable<Item>,
  take: (item: Item, row: Row) => void,
): Signals {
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
}

/** Reads the input to its end, for a stage that needs all rows before it can give any. */
export function* consume(input: Signals, visit: () => void): Generator<typeof PAUSE> {
  for (const signal of input) {
    if (signal === PAUSE) yield PAUSE;
    else visit();
  }
}
