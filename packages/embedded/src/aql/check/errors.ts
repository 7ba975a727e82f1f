import { ArangoError, ErrorNum } from '../../errors';

/** Error 1501, which a server also gives for much that is grammatical but senseless. */
export function parseError(message: string): ArangoError {
  return new ArangoError(ErrorNum.QUERY_PARSE, message);
}

export function bindTypeError(name: string): ArangoError {
  return new ArangoError(ErrorNum.QUERY_BIND_PARAMETER_TYPE, `bind parameter '${name}' has an invalid value or type`);
}
