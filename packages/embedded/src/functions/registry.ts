import { ArangoError, ErrorNum } from '../errors';
import type { FunctionDefinition } from './definition';

const FAMILIES: readonly (readonly FunctionDefinition[])[] = [];

const BY_NAME = new Map(
  FAMILIES.flat().flatMap((definition) =>
    [definition.name, ...definition.aliases].map((name) => [name, definition] as const),
  ),
);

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
