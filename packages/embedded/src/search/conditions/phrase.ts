import { isObject, type Value, type ValueObject } from '../../values';
import { termsOf, type Tokenizer } from '../analyzers/analyzer';
import { between, exactly, like, nearTo, startingWith, type TermSelector } from '../matching/selectors';
import type { PhrasePart } from '../matching/sequences';
import { Arguments } from './arguments';

const OBJECT_TOKENS = new Map<string, (args: Arguments) => TermSelector>([
  ['TERM', (args) => exactly([args.expectCount(1).string(0)])],
  ['TERMS', (args) => exactly(args.values.map((_, index) => args.string(index)))],
  ['STARTS_WITH', (args) => startingWith(args.expectCount(1).string(0))],
  ['WILDCARD', (args) => like(args.expectCount(1).string(0))],
  ['LEVENSHTEIN_MATCH', (args) => nearTo(args.fuzzyTarget())],
  [
    'IN_RANGE',
    (args) =>
      between(
        { term: args.expectCount(4).string(0), inclusive: args.boolean(2) },
        { term: args.string(1), inclusive: args.boolean(3) },
      ),
  ],
]);

function objectToken(token: ValueObject, call: Arguments): TermSelector {
  const [name = '', value = null] = Object.entries(token)[0] ?? [];
  const build = OBJECT_TOKENS.get(name.toUpperCase());
  if (!build) throw call.refuse(`unknown object token '${name}'`);
  return build(new Arguments(`PHRASE ${name}`, Array.isArray(value) ? value : [value]));
}

/** The parts of a phrase, from the arguments between the path and the analyzer. */
export function readPhrase(call: Arguments, values: readonly Value[], tokenizer: Tokenizer): PhrasePart[] {
  const parts: PhrasePart[] = [];
  let offset = 0;
  const append = (select: TermSelector): number => parts.push({ select, offset: offset++ });

  function readPart(value: Value, isInArray: boolean): void {
    if (typeof value === 'string') {
      for (const term of termsOf(tokenizer, value)) append(exactly([term]));
    } else if (isObject(value)) {
      append(objectToken(value, call));
    } else if (!Array.isArray(value)) {
      throw call.refuse('a part of a phrase must be a string, an array or an object');
    } else if (!isInArray) {
      readSequence(value, true);
    } else if (value.length > 0) {
      const choices = new Arguments(call.functionName, value);
      append(exactly(value.flatMap((_, index) => termsOf(tokenizer, choices.string(index)))));
    }
  }

  /** Parts and gaps alternate. In an array a gap of 0 may be left out. */
  function readSequence(sequence: readonly Value[], isInArray: boolean): void {
    let followsPart = false;
    for (const value of sequence) {
      const isGap: boolean = followsPart && typeof value === 'number';
      if (isGap) offset += Math.trunc(Number(value));
      else if (followsPart && !isInArray) throw call.refuse('a number of tokens to skip must stand between two parts');
      else readPart(value, isInArray);
      followsPart = !isGap;
    }
    if (sequence.length > 0 && !followsPart) throw call.refuse('a number of tokens to skip must be followed by a part');
  }

  readSequence(values, false);
  return parts;
}
