import { ArangoError, ErrorNum } from '../../errors';
import { isObject, type ValueObject } from '../../values';
import type { QueryContext } from '../execute/context';
import type { Expression, Statement } from '../syntax/ast';
import { literal } from '../syntax/walk';
import { constantValue } from './fold';

const INDEX_HINTS = ['indexHint', 'forceIndexHint', 'disableIndex', 'useCache'];
const WRITE_OPTIONS = [
  ...['waitForSync', 'ignoreErrors', 'exclusive', 'ignoreRevs', 'keepNull', 'mergeObjects', 'refillIndexCaches'],
  ...['overwrite', 'overwriteMode', 'versionAttribute', 'skipDocumentValidation', 'isRestore'],
];
const PATH_OPTIONS = ['weightAttribute', 'defaultWeight', 'useCache'];

const KNOWN_OPTIONS: Partial<Record<Statement['kind'], readonly string[]>> = {
  for: [...INDEX_HINTS, 'maxProjections', 'lookahead', 'waitForSync', 'conditionOptimization', 'filterOptimization'],
  traversal: [
    ...PATH_OPTIONS,
    ...['order', 'bfs', 'uniqueVertices', 'uniqueEdges', 'edgeCollections', 'vertexCollections'],
    ...['parallelism', 'maxProjections', 'indexHint'],
  ],
  pathSearch: [...PATH_OPTIONS, 'algorithm'],
  collect: ['method', 'disableIndex', 'aggregateIntoExpressionOnDBServers'],
  write: WRITE_OPTIONS,
  upsert: [...WRITE_OPTIONS, ...INDEX_HINTS, 'readOwnWrites'],
};

/** The `OPTIONS` of a checked statement. */
export function optionsOf({ options }: { readonly options?: Expression }): ValueObject {
  return options?.kind === 'literal' && isObject(options.value) ? options.value : {};
}

/** Evaluates an object that may not depend on the row. */
export function constantObject(object: Expression, context: QueryContext): Expression {
  const value = constantValue(object, context);
  if (value !== undefined) return literal(value);
  throw new ArangoError(ErrorNum.QUERY_COMPILE_TIME_OPTIONS, 'query options must be readable at query compile time');
}

export function warnOfUnknownOptions(statement: Statement & { options?: Expression }, context: QueryContext): void {
  for (const [name, value] of Object.entries(optionsOf(statement))) {
    const isUsable =
      KNOWN_OPTIONS[statement.kind]?.includes(name) &&
      (name !== 'maxProjections' || (typeof value === 'number' && value >= 0));
    if (!isUsable) warnOfOption(keywordOf(statement), name, context);
  }
}

/** Warning 1539, for an option with an unknown name or an unusable value. */
export function warnOfOption(keyword: string, name: string, context: QueryContext): void {
  const message = `in ${keyword} statement: usage of unknown or invalid OPTIONS attribute '${name}'`;
  context.warn(ErrorNum.QUERY_INVALID_OPTIONS_ATTRIBUTE, message);
}

function keywordOf(statement: Statement): string {
  if (statement.kind === 'write') return statement.operation;
  return statement.kind === 'pathSearch' ? statement.type : statement.kind.toUpperCase();
}
