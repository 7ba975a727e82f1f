import type { ForStatement } from '../../aql/syntax/ast';
import { literal } from '../../aql/syntax/walk';
import { badParameter, ErrorNum } from '../../errors';
import { compileCondition } from '../conditions/compile';
import type { DefinitionReader } from '../definition-reader';
import type { DocumentSource, PlanHost } from '../source';
import type { SearchStore } from '../store/store';
import { requireView } from '../views/catalog';
import type { SearchView } from '../views/view';
import { loopOptions, sourceName } from './loop';
import { isScorer, runSearch, synchronize } from './run-search';

const KNOWN_OPTIONS = [
  'collections',
  'waitForSync',
  'conditionOptimization',
  'countApproximate',
  'parallelism',
  'filterOptimization',
  'noMaterialization',
];

/** The stores that the option `collections` leaves. */
function chooseStores(view: SearchView, options: DefinitionReader): readonly SearchStore[] {
  if (options.get('collections') === null) return view.stores;
  const chosen = options.array('collections').map((handle) => {
    const isHandle = typeof handle === 'string' || typeof handle === 'number';
    const collection = isHandle ? view.database.findCollection(String(handle)) : undefined;
    if (view.stores.some((store) => store.collection === collection)) return collection;
    throw badParameter(
      `invalid option 'collections': ${JSON.stringify(handle)} is no collection of view '${view.name}'`,
    );
  });
  return view.stores.filter(({ collection }) => chosen.includes(collection));
}

/** These tell a server how to go about a search. None changes which documents it finds. */
function checkTuning(options: DefinitionReader, { context }: PlanHost): void {
  for (const name of Object.keys(options.source).filter((name) => !KNOWN_OPTIONS.includes(name))) {
    context.warn(
      ErrorNum.QUERY_INVALID_OPTIONS_ATTRIBUTE,
      `in FOR statement: usage of unknown OPTIONS attribute '${name}'`,
    );
  }
  options.choice('conditionOptimization', ['auto', 'nodnf', 'noneg', 'none'], 'auto');
  options.choice('countApproximate', ['exact', 'cost'], 'exact');
  options.integer('parallelism', 1, 1);
}

/** Plans `FOR … IN view`, with or without a `SEARCH`. */
export function planView(statement: ForStatement, host: PlanHost): DocumentSource {
  const { database, transaction } = host.context;
  const { variable, search = literal(true) } = statement;
  const view = requireView(database, sourceName(statement));
  const options = loopOptions(statement);
  checkTuning(options, host);
  for (const { collection } of view.stores) transaction.checkAccess(collection, 'read');
  const stores = chooseStores(view, options);
  const waitForSync = options.boolean('waitForSync', false);
  if (waitForSync) synchronize(stores, transaction);
  const rules = view.type === 'search-alias' ? view.stores.map(({ rule }) => rule) : undefined;
  const condition = compileCondition(search, { host, variable, indexed: [variable], rules, prefix: '' })!;
  return {
    absorbed: new Set(),
    rules: ['handle-arangosearch-views'],
    explain: () => ({
      type: 'EnumerateViewNode',
      database: database.name,
      view: view.name,
      viewId: view.id,
      options: { waitForSync, collections: options.get('collections') },
    }),
    answers: ({ name, args: [first] }) => isScorer(name) && first?.kind === 'variable' && first.variable === variable,
    open: (row) => runSearch(stores, condition(row, undefined), transaction),
  };
}
