import { badParameter } from '../../errors';
import type { Collection, Index } from '../../storage';
import { equals, type ValueObject } from '../../values';
import type { DefinitionReader } from '../definition-reader';
import { childName, type FieldRule } from '../store/field-rule';
import type { SearchStore } from '../store/store';
import { InvertedIndex } from './inverted-index';
import { SearchView, type Authorize } from './view';

/** A `search-alias` view, which searches several inverted indexes as one. */
export class AliasView extends SearchView {
  readonly type = 'search-alias';
  #indexes: readonly InvertedIndex[] = [];

  get stores(): SearchStore[] {
    return this.#indexes.map(({ store }) => store);
  }

  update(definition: DefinitionReader, merges: boolean, authorize: Authorize): void {
    const indexes = new Set(merges ? this.#indexes : []);
    for (const written of definition.array('indexes', [])) {
      const entry = definition.child(written, 'indexes');
      const index = this.#findIndex(entry.string('collection'), entry.string('index'));
      authorize(index.store.collection);
      if (entry.choice('operation', ['add', 'del'], 'add') === 'add') indexes.add(index);
      else if (!indexes.delete(index)) throw badParameter(`the view does not have the index '${index.name}'`);
    }
    const listed = [...indexes];
    listed.forEach((index, position) => listed.slice(0, position).forEach((other) => checkCompatible(index, other)));
    this.#indexes = listed;
  }

  forget(collection: Collection, index?: Index): void {
    this.#indexes = this.#indexes.filter((listed) =>
      index ? listed !== index : listed.store.collection !== collection,
    );
  }

  properties(): ValueObject {
    const indexes = this.#indexes.map(({ store, name }) => ({ collection: store.collection.name, index: name }));
    return { ...this.summary(), indexes };
  }

  #findIndex(collectionName: string, handle: string): InvertedIndex {
    const collection = this.database.findCollection(collectionName);
    if (!collection) throw badParameter(`Cannot find collection '${collectionName}'`);
    const index = collection.indexes.find(({ id, name }) => [name, id, `${collection.name}/${id}`].includes(handle));
    if (index instanceof InvertedIndex) return index;
    throw badParameter(`Cannot find an inverted index '${handle}' in collection '${collectionName}'`);
  }
}

function checkCompatible(index: InvertedIndex, other: InvertedIndex): void {
  const setting = ['primarySort', 'storedValues', 'optimizeTopK'].find(
    (name) => !equals(index.properties[name]!, other.properties[name]!),
  );
  const field = firstConflict(index.store.rule, other.store.rule, '');
  if (setting === undefined && field === undefined) return;
  const subject = setting ?? `the analyzer or searchField of '${field}'`;
  throw badParameter(`the indexes '${other.name}' and '${index.name}' cannot share a view: they differ in ${subject}`);
}

/** A field that both rules index, but not alike. A query could not tell which analyzer it is to use there. */
function firstConflict(left: FieldRule | undefined, right: FieldRule | undefined, name: string): string | undefined {
  if (!left || !right) return undefined;
  const isSearchField = ({ arrays }: FieldRule): boolean => arrays === 'flatten' || arrays === 'track';
  const differ = left.analyzers[0]?.name !== right.analyzers[0]?.name || isSearchField(left) !== isSearchField(right);
  if (left.indexesScalars && right.indexesScalars && differ) return name;
  for (const attribute of new Set([...left.fields.keys(), ...right.fields.keys()])) {
    const [own, theirs] = [left, right].map((rule) => rule.fields.get(attribute) ?? rule.otherFields);
    const conflict = firstConflict(own, theirs, childName(name, attribute));
    if (conflict !== undefined) return conflict;
  }
  const isCatchAll = left.otherFields === left && right.otherFields === right;
  return isCatchAll ? undefined : firstConflict(left.otherFields, right.otherFields, childName(name, '*'));
}
