import { METRICS } from '../vector/metrics';
import { unservedVectorSearch } from '../vector/refusal';
import { define, type FunctionDefinition } from './definition';

/** A vector index answers these calls. One that is evaluated as a function had no index to serve it. */
export const vectorFunctions: readonly FunctionDefinition[] = Object.values(METRICS).map(({ functionName }) => {
  const refuse = (): never => {
    throw unservedVectorSearch(functionName);
  };
  return define(functionName, [2, 3], refuse, { needsDatabase: true });
});
