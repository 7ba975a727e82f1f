// What the other packages use. The main entry chooses which of these names are public.
export type { CastOptions } from './casting/cast';
export { cast, change, Changeset, InvalidChangesetError, isChangeset } from './changeset';
export { ChangesetError, type ChangesetErrorCode } from './errors';
export { applyChanges, applyFields } from './model/apply';
export { EDGE_KEY, type Keys } from './model/children';
export type { UniqueConstraintOptions } from './model/guards';
export { type ChangesetIssue, createIssue, issueUnder, isValid, withIssues } from './model/issues';
export { needsPrepare, runPrepare } from './model/prepare';
export {
  type ChangesetState,
  hasChanges,
  isStored,
  type Lock,
  type WriteContext,
  type RelationChange,
  type RelationEntry,
  type UniqueConstraint,
  type WriteAction,
  type WriterTypes,
} from './model/state';
export { stateOf } from './nested/put';
export { type EntryWithEdge, withEdge } from './nested/with-edge';
export type { CastEmbedOptions, CastFunction, CastGraphOptions, PutGraphOptions, Result } from './shapes';
export { type StandardSchema, standardSchema } from './standard-schema';
export type { ErrorDetails } from './validations/custom';
export type { LengthOptions } from './validations/length';
export type { NumberOptions } from './validations/number';
export type { ConfirmationOptions } from './validations/presence';
