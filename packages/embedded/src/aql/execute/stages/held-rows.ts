import type { Value } from '../../../values';
import type { Plan, Step } from '../../plan/plan';
import type { Row } from '../compiler';
import { CELL_BYTES } from '../memory';

/** Copies what later statements need out of the row, and back into it. */
export interface RowCopier {
  save(row: Row): Value[];
  restore(saved: readonly Value[], row: Row): void;
  sizeOf(saved: readonly Value[]): number;
}

export function rowCopier({ kept = [] }: Step, { searches, compiler }: Plan): RowCopier {
  const hits = searches.filter(({ document }) => kept.includes(document)).map(({ hit }) => hit);
  const slots = [...kept, ...hits].map(({ slot }) => slot);
  const { memory } = compiler.context;
  return {
    save: (row) => slots.map((slot) => row[slot] ?? null),
    restore: (saved, row) => slots.forEach((slot, position) => (row[slot] = saved[position] ?? null)),
    sizeOf: (saved) => memory.sizeOf(saved.slice(0, kept.length)) + hits.length * CELL_BYTES,
  };
}
