import { ArangoError, ErrorNum } from '../errors';
import { arrayFunctions } from './array';
import { controlFunctions, dynamicCallFunctions } from './control';
import { databaseFunctions } from './database';
import { dateArithmeticFunctions } from './date/arithmetic';
import { dateConversionFunctions } from './date/conversion';
import { datePartFunctions } from './date/parts';
import type { FunctionDefinition } from './definition';
import { geoFunctions } from './geo';
import { identifierFunctions } from './identifier';
import { bitFunctions } from './numeric/bit';
import { distanceFunctions } from './numeric/distance';
import { mathFunctions } from './numeric/math';
import { statisticsFunctions } from './numeric/statistics';
import { objectFunctions } from './object';
import { searchFunctions } from './search';
import { setFunctions } from './set';
import { encodingFunctions } from './text/encoding';
import { fulltextFunctions } from './text/fulltext';
import { hashFunctions } from './text/hash';
import { matchingFunctions } from './text/matching';
import { similarityFunctions } from './text/similarity';
import { stringFunctions } from './text/string';
import { substituteFunctions } from './text/substitute';
import { substringFunctions } from './text/substring';
import { typeFunctions } from './type';
import { vectorFunctions } from './vector';

const FAMILIES: readonly (readonly FunctionDefinition[])[] = [
  arrayFunctions,
  databaseFunctions,
  dateArithmeticFunctions,
  dateConversionFunctions,
  datePartFunctions,
  identifierFunctions,
  bitFunctions,
  distanceFunctions,
  mathFunctions,
  statisticsFunctions,
  objectFunctions,
  setFunctions,
  encodingFunctions,
  fulltextFunctions,
  hashFunctions,
  matchingFunctions,
  similarityFunctions,
  stringFunctions,
  substituteFunctions,
  substringFunctions,
  typeFunctions,
  geoFunctions,
  searchFunctions,
  vectorFunctions,
  controlFunctions,
  dynamicCallFunctions(resolveFunction),
];

const BY_NAME = new Map(
  listFunctions().flatMap((definition) =>
    [definition.name, ...definition.aliases].map((name) => [name, definition] as const),
  ),
);

/** Every built-in function, once each. */
export function listFunctions(): FunctionDefinition[] {
  return FAMILIES.flat();
}

/** The built-in function of that name or alias, in any letter case. */
export function findFunction(name: string): FunctionDefinition | undefined {
  return BY_NAME.get(name.toUpperCase());
}

/** The function for a call with so many arguments; throws 1540 or 1541 as the server's parser does. */
export function resolveFunction(name: string, argumentCount: number): FunctionDefinition {
  const definition = findFunction(name);
  if (!definition) {
    const message = `usage of unknown function '${name.toUpperCase()}()'`;
    throw new ArangoError(ErrorNum.QUERY_FUNCTION_NAME_UNKNOWN, message);
  }
  const { minArguments, maxArguments } = definition;
  if (argumentCount < minArguments || argumentCount > maxArguments) {
    throw new ArangoError(
      ErrorNum.QUERY_FUNCTION_ARGUMENT_NUMBER_MISMATCH,
      `invalid number of arguments for function '${name.toUpperCase()}()', ` +
        `expected number of arguments: minimum: ${minArguments}, maximum: ${Math.min(maxArguments, 65536)}`,
    );
  }
  return definition;
}
