import { METRICS } from '../vector/metrics';
import { vectorSearchNotApplied } from '../vector/refusal';
import { define, type FunctionDefinition } from './definition';

/** A vector index answers these calls. One that is evaluated as a function had no index to serve it. */
export const vectorFunctions: readonly FunctionDefinition[] = Object.entries(METRICS).map(
  ([metric, { functionName, isDistance }]) => {
    const refuse = (): never => {
      throw vectorSearchNotApplied(
        `${functionName}() needs a vector index with the metric ${metric} on its attribute, and a query of the form ` +
          `FOR, at most one FILTER, SORT ${functionName}(…) ${isDistance ? 'ASC' : 'DESC'}, LIMIT`,
      );
    };
    return define(functionName, [2, 3], refuse, { needsDatabase: true });
  },
);
