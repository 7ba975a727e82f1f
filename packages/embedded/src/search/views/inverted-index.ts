import { ArangoError, ErrorNum } from '../../errors';
import type { Collection, Document, Index, IndexIdentity } from '../../storage';
import { isObject, type ValueObject } from '../../values';
import { DefinitionReader } from '../definition-reader';
import { SearchStore } from '../store/store';
import { walkDocument } from '../store/walk-document';
import { readInvertedFields } from './inverted-fields';
import { COMPRESSIONS, readLayout, readMaintenance, readSortFields } from './settings';

/** An index of type `inverted`. Its entries are in a store that lags, and so not among those of a transaction. */
export class InvertedIndex implements Index {
  readonly type = 'inverted';
  readonly unique = false;
  readonly sparse = true;
  readonly id: string;
  readonly name: string;
  readonly fields: readonly string[];
  readonly properties: ValueObject;
  readonly filterable: ReadonlySet<string>;
  readonly store: SearchStore;

  constructor(body: ValueObject, identity: IndexIdentity, collection: Collection) {
    const definition = new DefinitionReader(body, 'inverted index definition');
    if (definition.get('unique') === true) throw definition.refuse('unique', 'false');
    const { rule, filterable, description } = readInvertedFields(definition, collection.database);
    const maintenance = readMaintenance(definition);
    const sort = definition.object('primarySort', {});
    this.id = identity.id;
    this.name = identity.name;
    this.fields = description.fields.map(({ name }) => String(name));
    this.filterable = filterable;
    this.store = new SearchStore(collection, rule, () => maintenance.commitIntervalMsec);
    this.properties = {
      ...description,
      ...maintenance,
      ...readLayout(definition),
      ...definition.switchesOn('cache'),
      primarySort: {
        fields: readSortFields(sort, 'fields'),
        compression: sort.choice('compression', COMPRESSIONS, 'lz4'),
        ...sort.switchesOn('cache'),
      },
      version: 1,
    };
  }

  /** A server refuses these writes with error 9. */
  check(document: Document): void {
    walkDocument(document, this.store.rule, {
      value: ({ name, rule }, value) => {
        if (Array.isArray(value) && rule.arrays === 'refuse')
          throw this.#refusal(name, 'an array', '[*] or searchField');
        if (isObject(value) && rule.refusesObjects) throw this.#refusal(name, 'an object', 'includeAllFields');
      },
    });
  }

  #refusal(field: string, found: string, remedy: string): ArangoError {
    return new ArangoError(
      ErrorNum.NOT_IMPLEMENTED,
      `The inverted index '${this.name}' cannot index ${found} in the field '${field}'. Define the field with ${remedy}.`,
    );
  }
}
