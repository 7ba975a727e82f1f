import type {
  AnalyzerDefinition,
  BindVars,
  CollectionProperties,
  CollectionSettings,
  Database,
  GraphDefinition,
  ViewProperties,
} from 'arango-ecto/driver';
import { checkKeys, isRecord } from '../errors';
import {
  batchOptions,
  collectionName,
  definition,
  fieldPath,
  fillOf,
  namedIndex,
  previous,
  PROPERTIES,
  refuse,
  SETTINGS,
  text,
} from './arguments';
import * as collections from './collections';
import * as custom from './custom';
import type {
  AqlOptions,
  Backfill,
  BatchOptions,
  FieldPath,
  MigrationIndex,
  MigrationView,
  RenameFieldOptions,
} from './definitions';
import * as fields from './fields';
import * as graphs from './graphs';
import * as indexes from './indexes';
import * as search from './search';
import type { Step } from './step';

const GRAPH_KEYS = ['edgeDefinitions', 'orphanCollections', 'isSmart', 'isDisjoint', 'options'];
const ANALYZER_KEYS = ['type', 'properties', 'features'];

/**
 * What `change`, `up` and `down` are given. A call only notes a step; the steps run afterwards, in order.
 * A step that drops or alters can be reversed if it is told what was there.
 *
 * @example
 * export function change(m: Migration): void {
 *   m.createCollection('users');
 *   m.createIndex('users', { fields: ['email'], unique: true });
 * }
 */
export class Migration {
  readonly #add: (step: Step) => void;

  /** @internal */
  constructor(add: (step: Step) => void) {
    this.#add = add;
  }

  /** Creates a collection. Its property `schema` is a JSON Schema that the server enforces. */
  createCollection(name: string, properties: CollectionProperties = {}): void {
    this.#add(collections.createCollection(collectionName(name), definition(properties, PROPERTIES)));
  }

  /** Creates a collection of edges. */
  createEdgeCollection(name: string, properties: Omit<CollectionProperties, 'type'> = {}): void {
    this.createCollection(name, { ...properties, type: 'edge' });
  }

  /** Changes the given settings, such as the JSON Schema, which null removes. */
  alterCollection(name: string, settings: CollectionSettings, options: { from?: CollectionSettings } = {}): void {
    const from = previous(options, SETTINGS);
    this.#add(collections.alterCollection(collectionName(name), definition(settings, SETTINGS), from));
  }

  /** Renames a collection, and points the edges of every edge collection to the new name. Not in a cluster. */
  renameCollection(name: string, newName: string): void {
    this.#add(collections.renameCollection(collectionName(name), collectionName(newName)));
  }

  /** Drops a collection with its documents. Given its properties, a rollback creates it again, empty. */
  dropCollection(name: string, properties?: CollectionProperties): void {
    this.#add(collections.dropCollection(collectionName(name), properties && definition(properties, PROPERTIES)));
  }

  /** Creates an index. A vector index with too few documents to train on is built by a later `migrate`. */
  createIndex(collection: string, index: MigrationIndex): void {
    this.#add(indexes.createIndex(collectionName(collection), namedIndex(index)));
  }

  /** Drops an index, given by name or, reversibly, by definition. */
  dropIndex(collection: string, index: string | MigrationIndex): void {
    const dropped = typeof index === 'string' ? text(index) : namedIndex(index);
    this.#add(indexes.dropIndex(collectionName(collection), dropped));
  }

  /** Creates an analyzer. */
  createAnalyzer(name: string, analyzer: AnalyzerDefinition): void {
    this.#add(search.createAnalyzer(text(name), definition(analyzer, ANALYZER_KEYS)));
  }

  /** Drops an analyzer that no view or index uses. */
  dropAnalyzer(name: string, analyzer?: AnalyzerDefinition): void {
    this.#add(search.dropAnalyzer(text(name), analyzer && definition(analyzer, ANALYZER_KEYS)));
  }

  /** Creates a search view. */
  createView(name: string, view: MigrationView = {}): void {
    this.#add(search.createView(text(name), definition(view)));
  }

  /** Changes the given properties. Each given link is replaced whole, or removed by null; so is `indexes`. */
  alterView(name: string, changes: ViewProperties, options: { from?: ViewProperties } = {}): void {
    this.#add(search.alterView(text(name), definition(changes), previous(options)));
  }

  /** Renames a view. Not in a cluster. */
  renameView(name: string, newName: string): void {
    this.#add(search.renameView(text(name), text(newName)));
  }

  /** Drops a view. The documents stay. */
  dropView(name: string, view?: MigrationView): void {
    this.#add(search.dropView(text(name), view && definition(view)));
  }

  /** Creates a named graph. */
  createGraph(name: string, graph: GraphDefinition): void {
    this.#add(graphs.createGraph(text(name), definition(graph, GRAPH_KEYS)));
  }

  /** Gives a graph exactly these edge definitions and orphans. No collection is dropped. */
  alterGraph(name: string, graph: GraphDefinition, options: { from?: GraphDefinition } = {}): void {
    this.#add(graphs.alterGraph(text(name), definition(graph, GRAPH_KEYS), previous(options, GRAPH_KEYS)));
  }

  /** Drops a named graph. Its collections stay. */
  dropGraph(name: string, graph?: GraphDefinition): void {
    this.#add(graphs.dropGraph(text(name), graph && definition(graph, GRAPH_KEYS)));
  }

  /** Moves a field in every document, in batches. It refuses to overwrite a value. */
  renameField(collection: string, field: FieldPath, newField: FieldPath, options: RenameFieldOptions = {}): void {
    const [from, to] = [fieldPath(field), fieldPath(newField)];
    if (from.every((name, depth) => name === (to[depth] ?? name))) {
      refuse('A field cannot be renamed to itself, or into or out of itself. Go by way of a third name.');
    }
    const { onConflict = 'fail' } = batchOptions(options, ['onConflict']);
    if (!['fail', 'keep', 'overwrite'].includes(onConflict)) refuse('onConflict must be fail, keep or overwrite.');
    this.#add(fields.renameField(collectionName(collection), from, to, options));
  }

  /**
   * Sets a field wherever it is missing or null, in batches. A rollback leaves the values.
   *
   * @example
   * m.backfill('users', 'handle', { aql: 'LOWER(doc.name)' });
   */
  backfill(collection: string, field: FieldPath, fill: Backfill): void {
    this.#add(fields.backfill(collectionName(collection), fieldPath(field), fillOf(fill)));
  }

  /** Removes a field from every document, in batches. Irreversible. */
  removeField(collection: string, field: FieldPath, options: BatchOptions = {}): void {
    this.#add(fields.removeField(collectionName(collection), fieldPath(field), batchOptions(options)));
  }

  /** Runs a query exactly once, in one transaction with its record in the log. Irreversible. */
  aql(query: string, bindVars: BindVars = {}, options: AqlOptions = {}): void {
    checkKeys('The options', options, ['transaction']);
    if (!isRecord(bindVars)) refuse('The bind parameters must be an object.');
    this.#add(custom.aql(text(query, 'A query'), { ...bindVars }, options));
  }

  /** Runs your own code. After a failure it runs again from its start, so make it safe to repeat. Irreversible. */
  run(description: string, work: (database: Database) => unknown): void {
    if (typeof work !== 'function') refuse("run takes a description and a function, as in run('seed', (db) => …).");
    this.#add(custom.run(text(description, 'A description'), work));
  }
}
