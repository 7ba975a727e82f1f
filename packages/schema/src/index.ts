// What the other packages use. The main entry chooses which of these names are public.
export { Catalog, type CollectionInfo, loadedCatalog } from './catalog';
export { definedClasses, type SchemaDecorator } from './decorators/declarations';
export {
  EmbedsMany,
  EmbedsOne,
  Field,
  type FieldDecorator,
  type FieldOptions,
  InsertedAt,
  UpdatedAt,
} from './decorators/fields';
export { NamedGraph, type NamedGraphOptions } from './decorators/graphs';
export { Index, type IndexOptions } from './decorators/indexes';
export {
  BelongsTo,
  HasMany,
  HasOne,
  Incoming,
  IncomingOne,
  Outgoing,
  OutgoingOne,
  type RelationDecorator,
  type RelationOptions,
} from './decorators/relations';
export { type CollectionOptions, EdgeSchema, Schema } from './decorators/schemas';
export { Link, type LinkOptions, View, type ViewOptions } from './decorators/views';
export { Doc, Edge } from './documents/doc';
export { copyInstance, dumpDocument, dumpFields, dumpValue, sameValue } from './documents/dump';
export { defaultOf, loadDocument, loadValue } from './documents/load';
export { collectionOfId, isKey, isName } from './documents/names';
export { REDACTED } from './documents/serialize';
export { SchemaError, type SchemaErrorCode } from './errors';
export {
  type Analyzer,
  type AnalyzerFeature,
  type AnalyzerStep,
  type AnalyzerUse,
  defineAnalyzer,
} from './model/analyzers';
export type { CollectionDefinition } from './model/collections';
export type { MemberCondition } from './model/conditions';
export { customAnalyzers } from './model/contribution';
export { type FieldInfo, systemFields } from './model/fields';
export {
  type EdgeEnds,
  endsOfEdge,
  endsOfRelation,
  type GraphDefinition,
  type GraphInfo,
  graphOf,
} from './model/graph-info';
export { defaultIndexName, type IndexDefinition, type IndexInfo } from './model/indexes';
export {
  classForParams,
  classForStored,
  type EdgeRelation,
  type KeyRelation,
  type RelationInfo,
} from './model/relations';
export { type SchemaInfo, schemaOf } from './model/schema-info';
export { coverageAt, type SearchCoverage } from './model/search-coverage';
export { suggestMember } from './model/suggestions';
export { type ViewDefinition, type ViewInfo, type ViewLink, viewOf } from './model/view-info';
export { reflect, type Reflection } from './reflect';
export type { Class, FieldKey, Item, Related, RelationKey, Values, WritableKey } from './shapes';
export { defineType, type TypeDefinition } from './types/custom';
export { embeddedSchema } from './types/embed';
export { type Codec, expected, type FieldType, Invalid, type TypeKind } from './types/field-type';
export { geo, type Geometry, type GeoPoint, type GeoPosition } from './types/geo';
export { isPlainObject, readOwn, sameJson, writeOwn } from './types/json';
export { arrayOf, vector } from './types/lists';
export { scalarTypes } from './types/resolve';
export { enumOf } from './types/scalars';
export { isZodSchema, zodFault, type ZodSchema } from './types/zod';
