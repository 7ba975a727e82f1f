import { Doc, Edge } from '../documents/doc';
import { checkName } from '../documents/names';
import { prepareMember } from '../documents/serialize';
import { definitionError } from '../errors';
import { checkOptions } from '../model/checks';
import { resolveFields } from '../model/fields';
import type { Class } from '../shapes';
import { classDecorator, definedClasses, type SchemaDecorator } from './declarations';
import { refuseUncalledOnClass } from './parentheses';

/** An attribute that the server computes on every write. */
export interface ComputedValue {
  /** The field that receives the value. */
  name: string;
  /** AQL over `@doc`, which has the stored names: `RETURN LOWER(@doc.email)`. */
  expression: string;
  /** True by default. */
  overwrite?: boolean;
  computeOn?: ('insert' | 'update' | 'replace')[];
  keepNull?: boolean;
  failOnWarning?: boolean;
}

/** Validation by the server, which holds for every writer. */
export interface ServerSchema {
  /** JSON Schema draft 4 over the stored names. By default it is derived from the fields. */
  rule?: Record<string, unknown>;
  /** Fields that must have a value, for a derived rule. */
  required?: string[];
  /** `strict` by default. */
  level?: 'none' | 'new' | 'moderate' | 'strict';
  message?: string;
}

/** How the collection is created. The names are ArangoDB's. */
export interface CollectionOptions {
  keyOptions?: {
    type?: 'traditional' | 'autoincrement' | 'uuid' | 'padded';
    allowUserKeys?: boolean;
    increment?: number;
    offset?: number;
  };
  waitForSync?: boolean;
  cacheEnabled?: boolean;
  numberOfShards?: number;
  /** Field names. */
  shardKeys?: string[];
  shardingStrategy?: string;
  distributeShardsLike?: string;
  replicationFactor?: number | 'satellite';
  writeConcern?: number;
  computedValues?: ComputedValue[];
  schema?: ServerSchema;
}

export interface EdgeCollectionOptions extends CollectionOptions {
  /** The classes where an edge may start. */
  from: () => Class<Doc> | Class<Doc>[];
  /** The classes where an edge may end. */
  to: () => Class<Doc> | Class<Doc>[];
}

export interface CollectionDeclaration {
  name: string;
  options: CollectionOptions;
  ends?: Pick<EdgeCollectionOptions, 'from' | 'to'>;
}

const OPTIONS = [
  ...['keyOptions', 'waitForSync', 'cacheEnabled', 'numberOfShards', 'shardKeys', 'shardingStrategy'],
  ...['distributeShardsLike', 'replicationFactor', 'writeConcern', 'computedValues', 'schema'],
];

function collectionDecorator(collection: CollectionDeclaration): SchemaDecorator {
  refuseUncalledOnClass(collection.name);
  return classDecorator((declarations, target) => {
    const isEdge = target.prototype instanceof Edge;
    if (!(target.prototype instanceof Doc) || isEdge !== (collection.ends !== undefined)) {
      throw definitionError(target.name, 'a class with @Schema extends Doc, and one with @EdgeSchema extends Edge.');
    }
    if (declarations.collection) throw definitionError(target.name, 'it names its collection twice.');
    checkName(target.name, 'a collection', collection.name);
    checkOptions(target.name, collection.options, OPTIONS);
    declarations.collection = collection;
    // Mistakes in fields need no other class, so they can be reported right at the definition.
    resolveFields(target);
    if (isEdge) for (const end of ['from', 'to']) prepareMember(target, end, {});
    definedClasses.push(target);
  });
}

/**
 * Stores a class in a document collection.
 *
 * @example
 * @Schema('users', { keyOptions: { type: 'uuid' } })
 * class User extends Doc {}
 */
export function Schema(collection: string, options: CollectionOptions = {}): SchemaDecorator {
  return collectionDecorator({ name: collection, options });
}

/**
 * Stores a class in an edge collection, for edges with fields of their own.
 *
 * @example
 * @EdgeSchema('follows', { from: () => [User], to: () => [User] })
 * class Follows extends Edge<User, User> {
 *   @InsertedAt() since!: Date;
 * }
 */
export function EdgeSchema(collection: string, options: EdgeCollectionOptions): SchemaDecorator {
  const { from, to, ...rest } = options ?? {};
  return collectionDecorator({ name: collection, options: rest, ends: { from, to } });
}
