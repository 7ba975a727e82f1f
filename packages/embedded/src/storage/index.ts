export { Collection } from './collection/collection';
export type { CollectionReader, Row } from './collection/collection-data';
export type { CompileExpression } from './collection/computed-values';
export { compileRule, withoutSystemAttributes } from './collection/schema';
export { Database, type Change, type DatabaseListener, type View } from './database';
export type { Document } from './document';
export { Engine, type EngineParts } from './engine';
export type { EdgeDefinition, Graph } from './graphs';
export { parseFieldPath, type FieldPath } from './indexes/field-path';
export { SortedIndex } from './indexes/sorted-index';
export type { Bound, Index, IndexData, IndexFactory, IndexIdentity, IndexRange } from './indexes/types';
export { choice, option } from './options';
export { isValidKey, parseDocumentId } from './names';
export { Snapshot } from './transaction/snapshot';
export { Transaction, type Access, type TransactionOptions } from './transaction/transaction';
export {
  insertDocument,
  removeDocument,
  replaceDocument,
  updateDocument,
  type OverwriteMode,
  type WriteOptions,
  type WriteResult,
} from './transaction/writes';
