export { ArangoEctoError, brandError } from './arango-ecto-error';
export { didYouMean } from './did-you-mean';
