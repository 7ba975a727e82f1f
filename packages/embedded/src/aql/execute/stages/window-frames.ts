import { badParameter, ErrorNum } from '../../../errors';
import { resolveFunction } from '../../../functions';
import { tryNumber, type Value, type ValueObject } from '../../../values';
import type { QueryContext } from '../context';

/** Places rows on a line, and says what stretch of it the frame of each covers. */
export interface Framing {
  /** Undefined for a value that has no place, whose row is then in no frame. */
  positionOf(rangeValue: Value, rowNumber: number): number | undefined;
  frameAt(position: number): readonly [low: number, high: number];
}

const DURATION = /^P(?=.)(\d+Y)?(\d+M)?(\d+W)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d{1,3})?S)?)?$/;

export function readFraming(bounds: ValueObject, isRange: boolean, context: QueryContext): Framing {
  const { preceding, following, ...unknown } = bounds;
  const [stray] = Object.keys(unknown);
  if (stray !== undefined) throw badParameter(`invalid WINDOW attribute '${stray}': expecting preceding or following`);
  if (preceding === undefined && following === undefined) {
    throw badParameter("at least one WINDOW bound must be specified ('preceding'/'following')");
  }
  if (!isRange) return offsetFraming(rowCount(preceding), rowCount(following), (_value, rowNumber) => rowNumber);
  if (typeof preceding === 'string' || typeof following === 'string') {
    return dateFraming(duration(preceding), duration(following), context);
  }
  return offsetFraming(distance(preceding), distance(following), (value) => {
    const position = tryNumber(value);
    if (position === undefined) context.warn(ErrorNum.QUERY_INVALID_ARITHMETIC_VALUE, 'invalid arithmetic value');
    return position;
  });
}

function offsetFraming(before: number, after: number, positionOf: Framing['positionOf']): Framing {
  return { positionOf, frameAt: (position) => [position - before, position + after] };
}

function dateFraming(before: string, after: string, context: QueryContext): Framing {
  const call = (name: string, ...args: Value[]): Value => resolveFunction(name, args.length).call(args, context);
  const timestamp = (date: Value): number | undefined => (call('DATE_TIMESTAMP', date) as number | null) ?? undefined;
  return {
    positionOf: timestamp,
    frameAt: (position) => [
      timestamp(call('DATE_SUBTRACT', position, before)) ?? -Infinity,
      timestamp(call('DATE_ADD', position, after)) ?? Infinity,
    ],
  };
}

function rowCount(bound: Value = 0): number {
  if (bound === 'unbounded' || bound === 'inf') return Infinity;
  if (typeof bound === 'number' && bound >= 0) return Math.trunc(bound);
  throw badParameter('WINDOW row spec is invalid; bounds must be positive integers or "unbounded"');
}

function distance(bound: Value = 0): number {
  if (typeof bound === 'number' && bound >= 0) return bound;
  throw badParameter('WINDOW range spec is invalid; bounds must be positive numbers or ISO 8601 durations');
}

function duration(bound: Value = 'P0D'): string {
  if (typeof bound === 'string' && DURATION.test(bound)) return bound;
  throw badParameter('WINDOW range spec is invalid; either both bounds are numbers or both are ISO 8601 durations');
}
