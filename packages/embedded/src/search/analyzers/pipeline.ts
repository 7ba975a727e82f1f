import type { DefinitionReader } from '../definition-reader';
import { limitTokens, wholeToken, type BuildInner, type Token, type Tokenizer } from './analyzer';

/** Each step is applied to every token of the step before. */
export function pipelineTokenizer(properties: DefinitionReader, buildInner: BuildInner): Tokenizer {
  const definitions = properties.array('pipeline').map((step) => properties.child(step, 'pipeline'));
  const steps = definitions.map(buildInner);
  const last = steps.at(-1);
  if (!last) throw properties.refuse('pipeline', 'an array of at least one analyzer');
  if (steps.some((step) => step.decode && step !== last)) {
    throw properties.refuse('pipeline', 'a chain in which only the last analyzer returns numbers or booleans');
  }
  return {
    properties: {
      pipeline: steps.map((step, index) => ({ type: definitions[index]!.get('type'), properties: step.properties })),
    },
    decode: last.decode,
    compare: last.compare,
    tokenize: (text) => steps.reduce(applyStep, [wholeToken(text)]),
  };
}

function applyStep(inputs: Token[], step: Tokenizer): Token[] {
  const outputs: Token[] = [];
  let moves = false;
  for (const input of inputs) {
    moves ||= input.increment > 0;
    step.tokenize(input.term).forEach(({ term, increment, start, end }, index) => {
      outputs.push({
        term,
        increment: index === 0 ? Number(moves) : increment,
        start: Math.min(input.start + start, input.end),
        end: end === input.term.length ? input.end : Math.min(input.start + end, input.end),
      });
      moves = false;
    });
    limitTokens(outputs.length);
  }
  return outputs;
}
