import { ArangoError, badParameter, ErrorNum } from '../../errors';
import { toBool, toNumber, toText, type Value } from '../../values';
import type { DefinitionReader } from '../definition-reader';
import { wholeToken, type Tokenizer } from './analyzer';

const MAX_MEMORY_LIMIT = 32 * 1024 * 1024;

const RETURN_TYPES = {
  string: { cast: toText, decode: undefined },
  number: { cast: toNumber, decode: Number },
  bool: { cast: toBool, decode: (term: string): boolean => term === 'true' },
};

function prepare(queryString: string, memoryLimit: number): (bindVars: { param: string }) => Value[] {
  // Loaded late, since the query engine imports the analyzers.
  const { prepareStandalone } = require('../../aql') as typeof import('../../aql');
  try {
    return prepareStandalone(queryString, { memoryLimit, bindNames: ['param'] });
  } catch (error) {
    if (!(error instanceof ArangoError) || error.errorNum === ErrorNum.NOT_IMPLEMENTED) throw error;
    throw badParameter(`invalid query of an aql analyzer: ${error.message}`);
  }
}

/** One token for each row of a query, which is given the input as `@param`. */
export function aqlTokenizer(properties: DefinitionReader): Tokenizer {
  const queryString = properties.string('queryString');
  const collapsePositions = properties.boolean('collapsePositions', false);
  const keepNull = properties.boolean('keepNull', true);
  const batchSize = properties.integer('batchSize', 10, 1, 1000);
  const memoryLimit = properties.integer('memoryLimit', 1024 * 1024, 1, MAX_MEMORY_LIMIT);
  const returnType = properties.choice('returnType', ['string', 'number', 'bool'], 'string');
  const { cast, decode } = RETURN_TYPES[returnType];
  const run = prepare(queryString, memoryLimit);
  return {
    properties: { queryString, collapsePositions, keepNull, batchSize, memoryLimit, returnType },
    decode,
    tokenize: (text) =>
      run({ param: text })
        .filter((value) => keepNull || value !== null)
        .map((value, index) => ({
          ...wholeToken(text, String(cast(value))),
          increment: index === 0 || !collapsePositions ? 1 : 0,
        })),
  };
}
