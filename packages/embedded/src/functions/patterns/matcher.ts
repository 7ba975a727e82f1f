import { resourceLimit } from '../limits';
import { widthOf } from '../text/characters';
import { foldCase } from './character-sets';
import type { Instruction, Program } from './program';

/** A fraction of a second, and more for long texts, so that only runaway backtracking uses it up. */
const BASE_STEPS = 20_000_000;
const STEPS_PER_CHARACTER = 20;
const MAX_OPEN_CHOICES = 2_000_000;
const FAILED = -1;

/** A way not yet tried: go on at `instruction`, from each position between `index` and `lowestIndex`. */
interface Choice {
  readonly instruction: Instruction;
  index: number;
  readonly lowestIndex: number;
  readonly trailLength: number;
}

type Step<Op> = Extract<Instruction, { op: Op }>;

/**
 * Finds the matches in one text by backtracking. JavaScript's own matcher cannot be stopped once it runs, and lacks
 * ICU's possessive quantifiers and inline flags; this one counts its steps and gives up with error 32.
 */
export class Matcher {
  readonly #program: Program;
  readonly #text: string;
  readonly #registers: number[];
  /** Pairs of a register and its former value, by which backtracking undoes changes. */
  readonly #trail: number[] = [];
  readonly #choices: Choice[] = [];
  #stepsLeft: number;
  #searchFrom = 0;
  #previousEnd = 0;

  constructor(program: Program, text: string) {
    this.#program = program;
    this.#text = text;
    this.#registers = new Array<number>(program.registerCount).fill(FAILED);
    this.#stepsLeft = BASE_STEPS + STEPS_PER_CHARACTER * text.length;
  }

  /** Where the latest match begins. */
  get start(): number {
    return this.#registers[0] as number;
  }

  /** Where the latest match ends. */
  get end(): number {
    return this.#previousEnd;
  }

  /** The text of a group in the latest match; undefined if it took no part. Group 0 is the whole match. */
  group(group: number): string | undefined {
    const start = this.#registers[2 * group] as number;
    return start === FAILED ? undefined : this.#text.slice(start, this.#registers[2 * group + 1]);
  }

  /** Moves on to the next match, if there is one. */
  find(): boolean {
    this.#undo(0);
    const lastStart = this.#program.anchored ? 0 : this.#text.length;
    for (let start = this.#searchFrom; start <= lastStart; start = this.#after(start)) {
      const end = this.#run(this.#program.start, start);
      if (end === FAILED) continue;
      this.#registers[0] = start;
      this.#registers[1] = this.#previousEnd = end;
      this.#searchFrom = end > start ? end : this.#after(end);
      return true;
    }
    return false;
  }

  /** The index at which the instructions accept, or `FAILED`. The choices of a run that succeeds are dropped. */
  #run(first: Instruction, from: number, requiredEnd?: number): number {
    const choices = this.#choices;
    const outerChoices = choices.length;
    const outerTrail = this.#trail.length;
    let instruction = first;
    let index = from;
    for (;;) {
      this.#spend(1);
      if (instruction.op === 'accept') {
        if (requiredEnd === undefined || index === requiredEnd) {
          if (choices.length > outerChoices) choices.length = outerChoices;
          return index;
        }
      } else if (instruction.op === 'ifMoved') {
        instruction = this.#registers[instruction.register] === index ? instruction.otherwise : instruction.next;
        continue;
      } else {
        index = this.#step(instruction, index);
        instruction = instruction.next;
        if (index !== FAILED) continue;
      }
      if (choices.length === outerChoices) {
        this.#undo(outerTrail);
        return FAILED;
      }
      const choice = choices[choices.length - 1] as Choice;
      this.#undo(choice.trailLength);
      ({ instruction, index } = choice);
      if (index > choice.lowestIndex) choice.index = this.#before(index);
      else choices.pop();
    }
  }

  /** The index after one instruction, or `FAILED`. */
  #step(instruction: Exclude<Instruction, Step<'accept' | 'ifMoved'>>, index: number): number {
    switch (instruction.op) {
      case 'character': {
        const codePoint = this.#text.codePointAt(index);
        return codePoint !== undefined && instruction.test(codePoint) ? index + widthOf(codePoint) : FAILED;
      }
      case 'run':
        return this.#greedyRun(instruction, index);
      case 'position':
        return instruction.test(this.#text, index) ? index : FAILED;
      case 'previousEnd':
        return index === this.#previousEnd ? index : FAILED;
      case 'fork':
        this.#offer(instruction.otherwise, index, index);
        return index;
      case 'mark':
        this.#assign(instruction.register, index);
        return index;
      case 'capture':
        this.#assign(2 * instruction.group, this.#registers[instruction.register] as number);
        this.#assign(2 * instruction.group + 1, index);
        return index;
      case 'reference':
        return this.#reference(instruction, index);
      case 'atomic':
        return this.#run(instruction.body, index);
      case 'look':
        return this.#sees(instruction, index) === instruction.negated ? FAILED : index;
    }
  }

  /** Takes as many characters as it can, and leaves a single choice for giving them back. */
  #greedyRun({ test, min, max, next }: Step<'run'>, from: number): number {
    let index = from;
    let lowestIndex = from;
    let count = 0;
    while (count < max) {
      const codePoint = this.#text.codePointAt(index);
      if (codePoint === undefined || !test(codePoint)) break;
      index += widthOf(codePoint);
      if (++count === min) lowestIndex = index;
    }
    this.#spend(count);
    if (count > min) this.#offer(next, this.#before(index), lowestIndex);
    return count < min ? FAILED : index;
  }

  #reference({ group, caseInsensitive }: Step<'reference'>, index: number): number {
    const captured = this.group(group);
    if (captured === undefined) return FAILED;
    this.#spend(captured.length);
    const ahead = this.#text.slice(index, index + captured.length);
    const same = caseInsensitive ? foldCase(ahead) === foldCase(captured) : ahead === captured;
    return same ? index + ahead.length : FAILED;
  }

  #sees({ body, reachBehind }: Step<'look'>, index: number): boolean {
    if (reachBehind === undefined) return this.#run(body, index) !== FAILED;
    for (let start = index, left = reachBehind; start >= 0 && left >= 0; start = this.#before(start), left--) {
      if (this.#run(body, start, index) !== FAILED) return true;
    }
    return false;
  }

  #after(index: number): number {
    return index + widthOf(this.#text.codePointAt(index) ?? 0);
  }

  #before(index: number): number {
    return index < 2 ? index - 1 : index - widthOf(this.#text.codePointAt(index - 2) ?? 0);
  }

  #offer(instruction: Instruction, index: number, lowestIndex: number): void {
    const count = this.#choices.push({ instruction, index, lowestIndex, trailLength: this.#trail.length });
    if (count > MAX_OPEN_CHOICES) this.#spend(Infinity);
  }

  #assign(register: number, value: number): void {
    this.#trail.push(register, this.#registers[register] as number);
    this.#registers[register] = value;
  }

  #undo(trailLength: number): void {
    const trail = this.#trail;
    while (trail.length > trailLength) {
      const value = trail.pop() as number;
      this.#registers[trail.pop() as number] = value;
    }
  }

  #spend(steps: number): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft < 0) {
      throw resourceLimit('the pattern backtracks too much on this text; anchor it, or avoid nested quantifiers');
    }
  }
}
