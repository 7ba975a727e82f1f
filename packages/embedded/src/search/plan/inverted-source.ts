import { usesVariable } from '../../aql/syntax/walk';
import { compileCondition } from '../conditions/compile';
import type { Subject } from '../conditions/target';
import { allOf } from '../matching/boolean';
import { explainIndexUse, type DocumentSource, type PlanHost } from '../source';
import { InvertedIndex } from '../views/inverted-index';
import type { CollectionLoop } from './loop';
import { runSearch, synchronize } from './run-search';

function planWith(index: InvertedIndex, loop: CollectionLoop, host: PlanHost): DocumentSource | undefined {
  const { variable, collection } = loop;
  const { transaction } = host.context;
  const subject: Subject = {
    host,
    variable,
    indexed: loop.innerVariables,
    rules: [index.store.rule],
    declaredFields: index.filterable,
    prefix: '',
  };
  const covered = loop.conditions.flatMap((node) => {
    const condition = usesVariable(loop.resolve(node), variable) && compileCondition(loop.resolve(node), subject);
    return condition ? [{ node, condition }] : [];
  });
  if (covered.length === 0) return undefined;
  transaction.checkAccess(collection, 'read');
  if (loop.options.get('waitForSync') === true) synchronize([index.store], transaction);
  return {
    absorbed: new Set(covered.map(({ node }) => node)),
    rules: ['use-indexes', 'remove-filter-covered-by-index'],
    explain: () => explainIndexUse(collection, index),
    answers: () => false,
    open: (row) =>
      runSearch([index.store], allOf(covered.map(({ condition }) => condition(row, undefined))), transaction),
  };
}

/** An inverted index answers a `FILTER` by the rules of `SEARCH`, so it is only used if a hint names it. */
export function planInvertedIndex(loop: CollectionLoop, host: PlanHost): DocumentSource | undefined {
  for (const index of loop.hinted) {
    const source = index instanceof InvertedIndex ? planWith(index, loop, host) : undefined;
    if (source) return source;
  }
  return undefined;
}
