import { ArangoError, ErrorNum } from '../../errors';
import type { Collection, Database, IndexFactory } from '../../storage';
import type { Value } from '../../values';
import type { Analyzer } from '../analyzers/analyzer';
import { DefinitionReader } from '../definition-reader';
import { usesAnalyzer } from '../store/field-rule';
import type { SearchStore } from '../store/store';
import { AliasView } from './alias-view';
import { InvertedIndex } from './inverted-index';
import { LinkedView } from './linked-view';
import { SearchView, type Authorize } from './view';

const watched = new WeakSet<Database>();

export function viewsOf(database: Database): SearchView[] {
  return [...database.views.values()].filter((view) => view instanceof SearchView);
}

/** Each index of the collection once, whether a link owns it or an inverted index. */
function storesOf(collection: Collection): SearchStore[] {
  const links = viewsOf(collection.database).flatMap((view) => (view instanceof LinkedView ? view.stores : []));
  const inverted = collection.indexes.flatMap((index) => (index instanceof InvertedIndex ? index.store : []));
  return [...links.filter((store) => store.collection === collection), ...inverted];
}

/** From its first view or inverted index on, a database tells them what happens in it. */
function watch(database: Database): void {
  if (watched.has(database)) return;
  watched.add(database);
  database.listeners.add({
    committed: (collection, changes) => storesOf(collection).forEach((store) => store.record(changes)),
    collectionDropped: (collection) => viewsOf(database).forEach((view) => view.forget(collection)),
    indexDropped: (collection, index) => viewsOf(database).forEach((view) => view.forget(collection, index)),
  });
}

export const invertedIndex: IndexFactory = (definition, identity, collection) => {
  watch(collection.database);
  return new InvertedIndex(definition, identity, collection);
};

/** By name or id. Throws 1203 if there is none. */
export function requireView(database: Database, handle: string): SearchView {
  const view = viewsOf(database).find(({ name, id, globallyUniqueId }) =>
    [name, id, globallyUniqueId].includes(handle),
  );
  if (view) return view;
  throw new ArangoError(ErrorNum.DATA_SOURCE_NOT_FOUND, `collection or view not found: ${handle}`);
}

export function createView(database: Database, body: Value, authorize: Authorize): SearchView {
  const definition = new DefinitionReader(body, 'view definition');
  const type = definition.choice('type', ['arangosearch', 'search-alias']);
  const name = database.claimName('view', definition.string('name'));
  const view = type === 'arangosearch' ? new LinkedView(database, name, definition) : new AliasView(database, name);
  view.update(definition, true, authorize);
  watch(database);
  database.views.set(name, view);
  return view;
}

export function renameView(view: SearchView, name: Value): void {
  if (name === view.name) return;
  const claimed = view.database.claimName('view', name);
  dropView(view);
  view.name = claimed;
  view.database.views.set(claimed, view);
}

export function dropView(view: SearchView): void {
  view.database.views.delete(view.name);
}

/** Whether a link or an inverted index uses it. One of `_system` may be used in any database. */
export function isAnalyzerInUse(database: Database, analyzer: Analyzer): boolean {
  const collections = database.engine.databases.flatMap((other) => other.collections);
  return collections.flatMap(storesOf).some(({ rule }) => usesAnalyzer(rule, analyzer));
}
