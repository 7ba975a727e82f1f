import { ArangoError, ErrorNum } from '../../errors';
import { getAttribute, hasAttribute, type ValueObject } from '../../values';
import type { Database } from '../database';
import { EDGE_INDEX, PRIMARY_INDEX } from '../indexes/system-indexes';
import type { Index } from '../indexes/types';
import { option } from '../options';
import type { Draft } from '../transaction/draft';
import { CollectionLock, DEFAULT_LOCK_TIMEOUT_SECONDS } from '../transaction/lock';
import { readComputedValues, type ComputedValue } from './computed-values';
import { createKeyGenerator, type KeyGenerator } from './key-generators';
import { readSchema, type Schema } from './schema';

function readIsEdge(definition: ValueObject): boolean {
  const type = getAttribute(definition, 'type') ?? 2;
  if (type === 3 || type === 'edge' || type === '3') return true;
  if (type === 2 || typeof type === 'string') return false;
  throw new ArangoError(ErrorNum.COLLECTION_TYPE_INVALID, 'invalid collection type: expecting 2 or 3');
}

/** The definition of a collection. Its documents are read through a snapshot and written through a transaction. */
export class Collection {
  readonly id: string;
  readonly globallyUniqueId: string;
  readonly isEdge: boolean;
  readonly keys: KeyGenerator;
  readonly lock = new CollectionLock();
  /** The uncommitted writes of every transaction, which is what makes a key or a unique value locked. */
  readonly drafts = new Set<Draft>();
  /** The primary index, then the edge index if any, then the others as they were created. */
  indexes: readonly Index[];
  waitForSync = false;
  cacheEnabled = false;
  schema: Schema | undefined;
  computedValues: readonly ComputedValue[] = [];

  constructor(
    readonly database: Database,
    public name: string,
    definition: ValueObject,
  ) {
    this.id = database.nextId();
    this.globallyUniqueId = this.isSystem ? name : `h${database.id}/${this.id}`;
    this.isEdge = readIsEdge(definition);
    this.keys = createKeyGenerator(option(definition, 'keyOptions', 'object') ?? {}, database.engine.clock);
    this.indexes = this.isEdge ? [PRIMARY_INDEX, EDGE_INDEX] : [PRIMARY_INDEX];
    this.configure(definition);
  }

  get isSystem(): boolean {
    return this.name.startsWith('_');
  }

  /** Sets the changeable properties that are given: all of them, or none if one is invalid. */
  configure(properties: ValueObject): void {
    const waitForSync = option(properties, 'waitForSync', 'boolean') ?? this.waitForSync;
    const cacheEnabled = option(properties, 'cacheEnabled', 'boolean') ?? this.cacheEnabled;
    const schema = hasAttribute(properties, 'schema') ? readSchema(getAttribute(properties, 'schema')) : this.schema;
    const computedValues = hasAttribute(properties, 'computedValues')
      ? readComputedValues(option(properties, 'computedValues', 'array') ?? [], this.database)
      : this.computedValues;
    Object.assign(this, { waitForSync, cacheEnabled, schema, computedValues });
  }

  /** Runs a change of the definition once no transaction may write here. */
  async exclusively<Result>(change: () => Result): Promise<Result> {
    const release = await this.lock.acquire(true, DEFAULT_LOCK_TIMEOUT_SECONDS);
    try {
      return change();
    } finally {
      release();
    }
  }

  /** Marks the collection as gone. */
  close(): void {
    this.lock.close(new ArangoError(ErrorNum.DATA_SOURCE_NOT_FOUND, `collection or view not found: ${this.name}`));
  }
}
