export { ArangoEctoError, brandError } from './arango-ecto-error';
export { didYouMean, findSlip } from './did-you-mean';
export { optionsProblem } from './options-problem';
export { abandonPromise, strayValueProblem } from './stray-values';
