import type { ViewLink, ViewProperties } from 'arango-ecto/driver';
import { sameJson } from 'arango-ecto/schema';
import type { MigrationView } from '../steps/definitions';
import {
  asList,
  asRecord,
  asSet,
  differing,
  differingIfStated,
  type Mismatch,
  type Properties,
  withDefaults,
} from './properties';
import { bareName, columnsOf, COMMIT_SETTINGS, sortOf, STORAGE_SETTINGS } from './search';

const INHERITED = { analyzers: ['identity'], includeAllFields: false, trackListPositions: false, storeValues: 'none' };

/** A level of a link with what it inherits, since servers report only what differs from the level above. */
function linkLevel(level: Properties, above: Properties): Properties {
  const own = {
    ...withDefaults(level, above),
    analyzers: asSet(asList(level.analyzers ?? above.analyzers).map(bareName)),
  };
  const below = (fields: unknown): Properties =>
    Object.fromEntries(
      Object.entries(asRecord(fields)).map(([name, field]) => [name, linkLevel(asRecord(field), own)]),
    );
  return { ...own, fields: below(level.fields), nested: below(level.nested) };
}

/** The link to a collection, or null. */
export function linkOf({ links }: ViewProperties, collection: string): ViewLink | null {
  return (links && Object.hasOwn(links, collection) && links[collection]) || null;
}

/** The collections whose links differ, or that only one side links. */
export function differingLinks(wanted: ViewProperties, stored: ViewProperties): string[] {
  return Object.keys({ ...wanted.links, ...stored.links }).filter((collection) => {
    const [ours, theirs] = [wanted, stored].map((view) => linkOf(view, collection));
    return !sameJson(ours && linkLevel(ours, INHERITED), theirs && linkLevel(theirs, INHERITED));
  });
}

function fixedPart(view: MigrationView): Properties {
  return {
    type: view.type ?? 'arangosearch',
    primarySort: sortOf(view.primarySort, view.primarySortCompression),
    storedValues: columnsOf(view.storedValues),
  };
}

export function compareView(wanted: MigrationView, stored: MigrationView): Mismatch {
  const indexesOf = ({ indexes = [] }: ViewProperties): string[] =>
    asSet(indexes.map((it) => `${it.collection}/${it.index}`));
  return {
    mutable: [
      ...(differingLinks(wanted, stored).length > 0 ? ['links'] : []),
      ...(sameJson(indexesOf(wanted), indexesOf(stored)) ? [] : ['indexes']),
      ...differingIfStated(wanted, stored, COMMIT_SETTINGS),
    ],
    immutable: [
      ...differing(fixedPart(wanted), fixedPart(stored)),
      ...differingIfStated(wanted, stored, STORAGE_SETTINGS),
    ],
  };
}
