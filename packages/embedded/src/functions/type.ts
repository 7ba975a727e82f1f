import { isObject, toArray, toBool, toNumber, toText, typeName, type Value } from '../values';
import { define, type FunctionDefinition } from './definition';

function unary(name: string, run: (value: Value) => Value, ...aliases: string[]): FunctionDefinition {
  return define(name, [1, 1], ([value = null]) => run(value), { aliases });
}

export const typeFunctions: readonly FunctionDefinition[] = [
  unary('TO_BOOL', toBool),
  unary('TO_NUMBER', toNumber),
  unary('TO_STRING', toText),
  unary('TO_ARRAY', toArray, 'TO_LIST'),
  unary('TYPENAME', typeName),
  unary('IS_NULL', (value) => value === null),
  unary('IS_BOOL', (value) => typeof value === 'boolean'),
  unary('IS_NUMBER', (value) => typeof value === 'number'),
  unary('IS_STRING', (value) => typeof value === 'string'),
  unary('IS_ARRAY', Array.isArray, 'IS_LIST'),
  unary('IS_OBJECT', isObject, 'IS_DOCUMENT'),
  // A valid document is one without repeated attribute names, which no object here can have.
  unary('CHECK_DOCUMENT', isObject),
];
