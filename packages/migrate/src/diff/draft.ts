import type { DifferenceNote } from '../results';
import type { Migration } from '../steps/migration';
import type { Structure } from './structure';

/** A call in a generated migration. */
export interface Call {
  method: keyof Migration;
  args: readonly unknown[];
  comment?: string;
}

/**
 * Steps run in this order, and a rollback in the opposite one. A view needs its indexes, and both their analyzers;
 * a graph protects its collections. What must make way goes first, and what is merely unwanted last.
 */
const PHASES = [
  ...['clear graphs', 'clear views', 'clear indexes', 'clear analyzers'],
  ...['analyzers', 'collections', 'indexes', 'views', 'alter graphs', 'graphs'],
  ...['drop indexes', 'drop collections', 'drop analyzers'],
] as const;

export type Phase = (typeof PHASES)[number];

/** A migration while it is being worked out. */
export class Draft {
  readonly notes: DifferenceNote[] = [];
  /** The analyzers, and the indexes as `collection/name`, that are dropped early; their users must make way too. */
  readonly clearedAnalyzers = new Set<string>();
  readonly clearedIndexes = new Set<string>();
  readonly #calls = new Map<Phase, Call[]>(PHASES.map((phase) => [phase, []]));

  constructor(
    readonly wanted: Structure,
    readonly stored: Structure,
    readonly mayDrop: boolean,
  ) {}

  get calls(): Call[] {
    return [...this.#calls.values()].flat();
  }

  add<Method extends keyof Migration>(
    phase: Phase,
    method: Method,
    args: Parameters<Migration[Method]>,
    comment?: string,
  ): void {
    this.#calls.get(phase)!.push({ method, args, comment });
  }

  /** Whether to drop something that no class describes. If not, it is noted. */
  dropsExtra(what: string): boolean {
    if (!this.mayDrop) this.notes.push({ kind: 'extra', message: `No class describes ${what}. It is kept.` });
    return this.mayDrop;
  }
}

/** The comment on a step that drops something in order to create it again. */
export function rebuilding(properties: readonly string[]): string {
  return `Rebuilt below, since the server cannot change it in place: ${properties.join(', ')}.`;
}

export const MAKING_WAY = 'Rebuilt below, since it uses something that is rebuilt.';
