import { resourceLimit } from '../limits';
import { invalidRegex, type CharacterTest, type ParsedRegex, type PositionTest, type RegexNode } from './tree';

/** Counted repeats of groups are written out, so nested ones multiply. */
const MAX_INSTRUCTIONS = 50_000;

/**
 * One step of a match, linked to the next. Registers hold positions in the text: 2n and 2n + 1 are the bounds of
 * group n, and further ones serve groups that are still open and loops.
 */
export type Instruction =
  | { op: 'accept' }
  | { op: 'character'; test: CharacterTest; next: Instruction }
  | { op: 'run'; test: CharacterTest; min: number; max: number; next: Instruction }
  | { op: 'position'; test: PositionTest; next: Instruction }
  | { op: 'previousEnd'; next: Instruction }
  | { op: 'fork'; next: Instruction; otherwise: Instruction }
  | { op: 'mark'; register: number; next: Instruction }
  | { op: 'capture'; group: number; register: number; next: Instruction }
  | { op: 'ifMoved'; register: number; next: Instruction; otherwise: Instruction }
  | { op: 'reference'; group: number; caseInsensitive: boolean; next: Instruction }
  | { op: 'atomic'; body: Instruction; next: Instruction }
  | { op: 'look'; body: Instruction; reachBehind: number | undefined; negated: boolean; next: Instruction };

export interface Program {
  readonly start: Instruction;
  readonly registerCount: number;
  /** Whether a match can only begin at the start of the text. */
  readonly anchored: boolean;
}

type Repeat = Extract<RegexNode, { kind: 'repeat' }>;

const ACCEPT: Instruction = { op: 'accept' };

/** The most characters that the node can match. */
function maxLength(node: RegexNode): number {
  switch (node.kind) {
    case 'character':
      return 1;
    case 'sequence':
      return node.items.reduce((sum, item) => sum + maxLength(item), 0);
    case 'choice':
      return node.items.reduce((longest, item) => Math.max(longest, maxLength(item)), 0);
    case 'repeat':
      return node.max * maxLength(node.body) || 0;
    case 'capture':
    case 'atomic':
      return maxLength(node.body);
    case 'reference':
      return Infinity;
    default:
      return 0;
  }
}

class Compiler {
  #size = 0;

  constructor(public registerCount: number) {}

  /** The instructions that match the node and go on with `next`. */
  compile(node: RegexNode, next: Instruction): Instruction {
    if (++this.#size > MAX_INSTRUCTIONS) throw resourceLimit('the regular expression is too large');
    switch (node.kind) {
      case 'character':
        return { op: 'character', test: node.test, next };
      case 'position':
        return { op: 'position', test: node.test, next };
      case 'start':
        return { op: 'position', test: (_text, index) => index === 0, next };
      case 'previousEnd':
        return { op: 'previousEnd', next };
      case 'sequence':
        return node.items.reduceRight((rest, item) => this.compile(item, rest), next);
      case 'choice':
        return node.items
          .map((item) => this.compile(item, next))
          .reduceRight((otherwise, branch) => ({ op: 'fork', next: branch, otherwise }));
      case 'repeat':
        return this.#repeat(node, next);
      case 'capture': {
        const register = this.registerCount++;
        const close: Instruction = { op: 'capture', group: node.group, register, next };
        return { op: 'mark', register, next: this.compile(node.body, close) };
      }
      case 'reference':
        return { op: 'reference', group: node.group, caseInsensitive: node.caseInsensitive, next };
      case 'atomic':
        return { op: 'atomic', body: this.compile(node.body, ACCEPT), next };
      case 'look': {
        const reachBehind = node.behind ? maxLength(node.body) : undefined;
        if (reachBehind === Infinity) throw invalidRegex();
        return { op: 'look', body: this.compile(node.body, ACCEPT), reachBehind, negated: node.negated, next };
      }
    }
  }

  #repeat({ body, min, max, lazy }: Repeat, exit: Instruction): Instruction {
    if (body.kind === 'character' && !lazy) return { op: 'run', test: body.test, min, max, next: exit };
    const optional = (round: Instruction): Instruction =>
      lazy ? { op: 'fork', next: exit, otherwise: round } : { op: 'fork', next: round, otherwise: exit };
    let start = exit;
    if (max === Infinity) {
      // A round that matches nothing ends the loop.
      const register = this.registerCount++;
      const again: Instruction = { op: 'ifMoved', register, next: exit, otherwise: exit };
      start = again.next = optional({ op: 'mark', register, next: this.compile(body, again) });
    } else {
      for (let count = min; count < max; count++) start = optional(this.compile(body, start));
    }
    for (let count = 0; count < min; count++) start = this.compile(body, start);
    return start;
  }
}

export function compileProgram({ root, groupCount }: ParsedRegex): Program {
  const compiler = new Compiler(2 * (groupCount + 1));
  const start = compiler.compile(root, ACCEPT);
  const anchored = root.kind === 'sequence' && root.items[0]?.kind === 'start';
  return { start, registerCount: compiler.registerCount, anchored };
}
