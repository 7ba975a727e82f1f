import { isDeepStrictEqual } from 'node:util';
import type { Call, Expression, StatementOf } from '../aql/syntax/ast';
import { attributePath, someNode } from '../aql/syntax/walk';
import { ArangoError, ErrorNum } from '../errors';
import { DefinitionReader } from '../search/definition-reader';
import { isAscending, type CollectionLoop } from '../search/plan/loop';
import { explainIndexUse, type DocumentSource, type PlanHost } from '../search/source';
import { finiteOrNull } from '../values';
import { isVectorSearch, unservedVectorSearch, vectorSearchNotApplied } from './refusal';
import { VectorIndex } from './vector-index';

/** The argument of the call that is not the indexed attribute, if the other one is. */
function queryArgument({ name, args }: Call, index: VectorIndex, loop: CollectionLoop): Expression | undefined {
  if (name !== index.parameters.metric.functionName) return undefined;
  const vectors = args.slice(0, 2).map((argument) => loop.resolve(argument));
  const indexedAt = vectors.findIndex((vector) => attributePath(vector, loop.variable)?.join('.') === index.fields[0]);
  return indexedAt >= 0 && loop.isOuter(vectors[1 - indexedAt]!) ? vectors[1 - indexedAt] : undefined;
}

function readProbes({ args: [, , options] }: Call, index: VectorIndex): number {
  const { defaultNProbe } = index.parameters;
  if (!options) return defaultNProbe;
  if (options.kind !== 'literal') throw vectorSearchNotApplied('the options must be a constant object');
  return new DefinitionReader(options.value, 'options of a vector search').integer('nProbe', defaultNProbe, 1);
}

function planWith(
  index: VectorIndex,
  call: Call,
  query: Expression,
  loop: CollectionLoop,
  host: PlanHost,
): DocumentSource {
  const { collection } = loop;
  const { metric, dimension } = index.parameters;
  const entries = host.context.read(collection).entries(index);
  if (!entries.isTrained) {
    const message = `vector index '${index.name}' is not ready: it has too few documents to train on`;
    throw new ArangoError(ErrorNum.QUERY_VECTOR_INDEX_NOT_READY, message);
  }
  const probes = readProbes(call, index);
  const evaluate = host.compile(query);
  return {
    absorbed: new Set(host.runsOnce ? [loop.sort!] : []),
    rules: ['use-vector-index'],
    explain: () => explainIndexUse(collection, index, 'EnumerateNearVectorNode'),
    answers: (other) => other.name === call.name && isDeepStrictEqual(other, call),
    open(row) {
      const vector = evaluate(row);
      if (!index.fits(vector))
        throw vectorSearchNotApplied(`the query vector must be an array of ${dimension} numbers`);
      return entries
        .search(metric.prepare(vector), probes)
        .map(({ document, measure }) => ({ document, answer: () => finiteOrNull(measure) }));
    },
  };
}

/** Whether the statements around the sort leave its work to an index: one filter at most before, and a limit after. */
function hasServableShape(loop: CollectionLoop, sort: StatementOf<'sort'>): boolean {
  const afterSort = loop.following.slice(loop.following.indexOf(sort) + 1);
  // The filter is applied during the look-up, before any similarity is known.
  const usesSimilarity = (node: Expression): boolean => {
    const resolved = loop.resolve(node);
    return resolved === node ? node.kind === 'call' && isVectorSearch(node.name) : someNode(resolved, usesSimilarity);
  };
  return (
    sort.keys.length === 1 &&
    loop.filterCount <= 1 &&
    afterSort.find(({ kind }) => kind !== 'let')?.kind === 'limit' &&
    !loop.conditions.some((condition) => someNode(condition, usesSimilarity))
  );
}

/** Plans `SORT APPROX_NEAR_…() LIMIT …` on a vector index. Such a sort that no index serves is error 1554. */
export function planVectorIndex(loop: CollectionLoop, host: PlanHost): DocumentSource | undefined {
  const { sort } = loop;
  const key = sort?.keys[0];
  const call = key && loop.resolve(key.value);
  if (!sort || !key || call?.kind !== 'call' || !isVectorSearch(call.name)) return undefined;
  for (const index of hasServableShape(loop, sort) ? loop.indexes : []) {
    if (!(index instanceof VectorIndex) || index.parameters.metric.isDistance !== isAscending(key)) continue;
    const query = queryArgument(call, index, loop);
    if (query) return planWith(index, call, query, loop, host);
  }
  throw unservedVectorSearch(call.name);
}
