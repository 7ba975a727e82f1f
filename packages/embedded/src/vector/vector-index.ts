import BTree from 'sorted-btree';
import { ArangoError, badParameter, ErrorNum } from '../errors';
import { DefinitionReader } from '../search/definition-reader';
import {
  parseFieldPath,
  type Collection,
  type Document,
  type Index,
  type IndexData,
  type IndexFactory,
  type IndexIdentity,
  type Row,
} from '../storage';
import { walk } from '../storage/indexes/tree-walk';
import { getPath, type Value, type ValueObject } from '../values';
import { remoteness } from './metrics';
import { readVectorParameters, type VectorParameters } from './parameters';
import { nearestCentroid, train } from './training';

const MAX_STORED_VALUES = 32;

export interface Neighbour {
  readonly document: Document;
  /** The similarity or distance. */
  readonly measure: number;
}

interface Key {
  readonly list: number;
  readonly sequence: number;
  /** Absent in a key that only marks a place. */
  readonly entry?: { readonly document: Document; readonly vector: Float32Array };
}

function emptyTree(): BTree<Key, undefined> {
  return new BTree<Key, undefined>(undefined, (a, b) => a.list - b.list || a.sequence - b.sequence);
}

/** An inverted file: each vector is in the list of its nearest centroid. Until the training, all are in one list. */
export class VectorEntries implements IndexData {
  constructor(
    private readonly index: VectorIndex,
    private tree = emptyTree(),
    private centroids: readonly Float32Array[] = [],
  ) {}

  get isTrained(): boolean {
    this.#trainIfReady();
    return this.centroids.length > 0;
  }

  /** A transaction clones before it writes, so the training takes in all of a batch that has been committed. */
  clone(): VectorEntries {
    this.#trainIfReady();
    return new VectorEntries(this.index, this.tree.clone(), this.centroids);
  }

  insert({ sequence, document }: Row): void {
    const vector = this.index.vectorOf(document);
    if (vector) this.tree.set({ list: this.#listOf(vector), sequence, entry: { document, vector } }, undefined);
  }

  remove({ sequence, document }: Row): void {
    const vector = this.index.vectorOf(document);
    if (vector) this.tree.delete({ list: this.#listOf(vector), sequence });
  }

  /** The documents of the `probes` nearest lists, nearest first. Those in other lists are missed, however near. */
  search(query: Float32Array, probes: number): Neighbour[] {
    const { metric } = this.index.parameters;
    const direction = metric.isDistance ? 1 : -1;
    return this.centroids
      .map((centroid, list) => ({ list, distance: remoteness(metric, centroid, query) }))
      .sort((left, right) => left.distance - right.distance)
      .slice(0, probes)
      .flatMap(({ list }) => [...walk(this.tree, { list, sequence: 0 }, false, (key) => key.list === list)])
      .map(({ entry }) => ({ document: entry!.document, measure: Math.fround(metric.measure(entry!.vector, query)) }))
      .sort((left, right) => direction * (left.measure - right.measure));
  }

  #listOf(vector: Float32Array): number {
    return nearestCentroid(this.index.parameters.metric, this.centroids, vector);
  }

  /** It happens once, as on a server. */
  #trainIfReady(): void {
    const { metric, lists, iterations, samplesPerList } = this.index.parameters;
    if (this.centroids.length > 0 || this.tree.size < lists.threshold) return;
    const keys = this.tree.keysArray();
    const vectors = keys.map(({ entry }) => entry!.vector);
    this.centroids = train(metric, vectors, { listCount: lists.resolve(keys.length), iterations, samplesPerList });
    this.tree = emptyTree();
    for (const key of keys) this.tree.set({ ...key, list: this.#listOf(key.entry!.vector) }, undefined);
  }
}

/** An index of type `vector`. */
export class VectorIndex implements Index<VectorEntries> {
  readonly type = 'vector';
  readonly unique = false;
  readonly id: string;
  readonly name: string;
  readonly fields: readonly string[];
  readonly sparse: boolean;
  readonly properties: ValueObject;
  readonly parameters: VectorParameters;
  readonly #path: readonly string[];

  constructor(
    body: ValueObject,
    identity: IndexIdentity,
    private readonly collection: Collection,
  ) {
    const definition = new DefinitionReader(body, 'vector index definition');
    const fields = definition.strings('fields');
    const field = fields.length === 1 ? parseFieldPath(fields[0]!) : undefined;
    if (!field || field.expansion) throw definition.refuse('fields', 'exactly one attribute path, without [*]');
    if (definition.get('unique') === true) throw definition.refuse('unique', 'false');
    const storedValues = definition.strings('storedValues', []);
    if (storedValues.length > MAX_STORED_VALUES)
      throw definition.refuse('storedValues', `at most ${MAX_STORED_VALUES} paths`);
    this.id = identity.id;
    this.name = identity.name;
    this.fields = fields;
    this.#path = field.path;
    this.sparse = definition.boolean('sparse', false);
    this.parameters = readVectorParameters(definition.object('params'));
    this.properties = { params: this.parameters.description, ...(storedValues.length > 0 && { storedValues }) };
  }

  state(): ValueObject {
    const { collection } = this;
    if (collection.database.committed.read(collection).entries(this).isTrained) return { trainingState: 'ready' };
    const errorMessage = `not enough training data: at least ${this.parameters.lists.threshold} vectors are needed`;
    return { trainingState: 'unusable', errorMessage };
  }

  createData(): VectorEntries {
    return new VectorEntries(this);
  }

  check(document: Document): void {
    const value = getPath(document, this.#path);
    if (value === null && !this.sparse) throw badParameter(`vector field not present in document ${document._key}`);
    if (value === null || this.fits(value)) return;
    const expected = `an array of ${this.parameters.dimension} numbers`;
    throw new ArangoError(ErrorNum.TYPE_ERROR, `the vector attribute of document ${document._key} must be ${expected}`);
  }

  fits(value: Value): value is number[] {
    const { dimension } = this.parameters;
    return Array.isArray(value) && value.length === dimension && value.every((item) => typeof item === 'number');
  }

  vectorOf(document: Document): Float32Array | undefined {
    const value = getPath(document, this.#path);
    return this.fits(value) ? this.parameters.metric.prepare(value) : undefined;
  }
}

export const vectorIndex: IndexFactory = (definition, identity, collection) =>
  new VectorIndex(definition, identity, collection);
