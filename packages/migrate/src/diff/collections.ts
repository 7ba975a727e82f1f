import type { CollectionProperties } from 'arango-ecto/driver';
import { compareCollection, rulesOf } from '../compare/collections';
import { pick } from '../compare/properties';
import { quoted } from '../steps/step';
import type { Draft } from './draft';

function create(draft: Draft, name: string, { type, ...properties }: CollectionProperties): void {
  const method = type === 'edge' ? 'createEdgeCollection' : 'createCollection';
  draft.add('collections', method, Object.keys(properties).length > 0 ? [name, properties] : [name]);
}

function alter(draft: Draft, name: string, wanted: CollectionProperties, stored: CollectionProperties): void {
  const { mutable, immutable } = compareCollection(wanted, stored);
  if (immutable.length > 0) {
    const [has, asked] = [stored, wanted].map((side) => JSON.stringify(pick(side, immutable)));
    const message =
      `The collection ${quoted(name)} has ${has} where its class has ${asked}, and the server cannot change that. ` +
      'Make the class agree, or write a migration that copies the documents to a new collection.';
    draft.notes.push({ kind: 'immutable', message });
  }
  const unwanted = rulesOf(stored).filter(
    (rule) => !rulesOf(wanted).includes(rule) && draft.dropsExtra(`the property ${rule} of ${quoted(name)}`),
  );
  const changed = [...mutable, ...unwanted] as (keyof CollectionProperties)[];
  const [to, from] = [wanted, stored].map((side) => Object.fromEntries(changed.map((key) => [key, side[key] ?? null])));
  if (changed.length > 0) draft.add('collections', 'alterCollection', [name, to!, { from }]);
}

/** Those that others are sharded like come first. */
function leadersFirst({ collections }: Draft['wanted']): [string, CollectionProperties][] {
  const all = [...collections].map(([name, { properties }]): [string, CollectionProperties] => [name, properties]);
  return all.sort(([, a], [, b]) => Number(Boolean(a.distributeShardsLike)) - Number(Boolean(b.distributeShardsLike)));
}

export function diffCollections(draft: Draft): void {
  for (const [name, wanted] of leadersFirst(draft.wanted)) {
    const stored = draft.stored.collections.get(name);
    if (stored) alter(draft, name, wanted, stored.properties);
    else create(draft, name, wanted);
  }
  for (const [name, properties] of leadersFirst(draft.stored).reverse()) {
    if (draft.wanted.collections.has(name) || !draft.dropsExtra(`the collection ${quoted(name)}`)) continue;
    const comment = 'This deletes its documents. A rollback brings the collection back empty.';
    draft.add('drop collections', 'dropCollection', [name, properties], comment);
  }
}
