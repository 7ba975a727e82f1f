import type { Doc, Edge } from '../documents/doc';
import type { Class } from '../shapes';
import { memberDecorator } from './declarations';
import { refuseUncalledOnMember } from './parentheses';

/** What the compiler shows for a relation that is declared with `!`. */
type MustBeOptional = { 'A relation may be unloaded: declare it with ? and not !': never };

/** Fits only an optional property of type `V`, so that a relation that is not loaded cannot be used by mistake. */
export interface RelationDecorator<V> {
  <T extends { [P in K]?: V }, K extends string>(
    target: T & (undefined extends T[K] ? unknown : MustBeOptional),
    key: K,
  ): void;
  <This, Value extends V | undefined>(
    value: undefined,
    context: ClassFieldDecoratorContext<This, Value> & (undefined extends Value ? unknown : MustBeOptional),
  ): void;
}

/** What a changeset does when a loaded entry is missing from the new list. `delete` removes the edge only. */
export type OnReplace = 'raise' | 'markAsInvalid' | 'delete';

/** What deleting the owner does: remove the edges, refuse while there are any, or delete the related documents too. */
export type OnDelete = 'unlink' | 'restrict' | 'cascade';

/** By field of the related document: a value, null for a missing one, `{ in: [...] }` or `{ not: valueOrNull }`. */
export type RelationFilter = Record<string, unknown>;

export interface RelationOptions {
  /** The edge collection, or its class. By default `<owner's collection>_<property>`. */
  edge?: string | (() => Class<Edge>);
  /** Only related documents that match count as members of the relation. */
  where?: RelationFilter;
  /** `raise` by default. */
  onReplace?: OnReplace;
  /** `unlink` by default. */
  onDelete?: OnDelete;
  /** Keep the list's order in the edges. */
  ordered?: boolean;
  /** For several targets: by collection, the fields whose presence in params chooses its class. */
  identifyBy?: Record<string, string[]>;
}

export interface ReferenceOptions {
  /** The field that holds the other document's `id`: on this class for `@BelongsTo`, else on the target. */
  foreignKey: string;
  /** Only related documents that match count as members of the relation. */
  where?: RelationFilter;
}

export interface OwningReferenceOptions extends ReferenceOptions {
  /** What deleting the owner does to the documents that refer to it. `nothing` by default. */
  onDelete?: 'nothing' | 'nullify' | 'restrict' | 'cascade';
  /** For a loaded document that a changeset leaves out: `nullify` clears its key, `delete` deletes it. `raise` by default. */
  onReplace?: OnReplace | 'nullify';
}

export type RelationMember = { is: 'relation'; target: () => unknown; many: boolean } & (
  | { through: 'edge'; direction: 'outbound' | 'inbound'; options: RelationOptions }
  | { through: 'ownKey' | 'foreignKey'; options: OwningReferenceOptions }
);

type Targets<C extends Class<Doc>> = () => C | C[];
type ToOneOptions = Omit<RelationOptions, 'ordered'>;
type ToMany<C extends Class<Doc>> = RelationDecorator<InstanceType<C>[]>;
type ToOne<C extends Class<Doc>> = RelationDecorator<InstanceType<C> | null>;

function byEdge<V>(
  direction: 'outbound' | 'inbound',
  many: boolean,
  target: () => unknown,
  options: RelationOptions = {},
): RelationDecorator<V> {
  refuseUncalledOnMember(target, options);
  return memberDecorator(() => ({ is: 'relation', through: 'edge', direction, many, target, options }));
}

function byKey<V>(
  through: 'ownKey' | 'foreignKey',
  many: boolean,
  target: () => unknown,
  options: OwningReferenceOptions,
): RelationDecorator<V> {
  refuseUncalledOnMember(target, options);
  return memberDecorator(() => ({ is: 'relation', through, many, target, options }));
}

/**
 * The documents that this one's edges point to.
 *
 * @example
 * class User extends Doc {
 *   @Outgoing(() => Post, { onReplace: 'delete' }) posts?: Post[];
 *   @Outgoing(() => [Post, Comment], { edge: 'likes' }) liked?: (Post | Comment)[];
 * }
 */
export function Outgoing<C extends Class<Doc>>(target: Targets<C>, options?: RelationOptions): ToMany<C> {
  return byEdge('outbound', true, target, options);
}

/** The documents whose edges point to this one. Without `edge`, it mirrors the target's `@Outgoing`. */
export function Incoming<C extends Class<Doc>>(target: Targets<C>, options?: RelationOptions): ToMany<C> {
  return byEdge('inbound', true, target, options);
}

/** Like `@Outgoing`, for at most one document. */
export function OutgoingOne<C extends Class<Doc>>(target: Targets<C>, options?: ToOneOptions): ToOne<C> {
  return byEdge('outbound', false, target, options);
}

/** Like `@Incoming`, for at most one document. */
export function IncomingOne<C extends Class<Doc>>(target: Targets<C>, options?: ToOneOptions): ToOne<C> {
  return byEdge('inbound', false, target, options);
}

/**
 * The document whose `id` is in a field of this one.
 *
 * @example
 * class Post extends Doc {
 *   @Field('string') authorId!: string | null;
 *   @BelongsTo(() => User, { foreignKey: 'authorId' }) author?: User | null;
 * }
 */
export function BelongsTo<C extends Class<Doc>>(target: () => C, options: ReferenceOptions): ToOne<C> {
  return byKey('ownKey', false, target, options);
}

/** The documents that hold this one's `id` in a field. */
export function HasMany<C extends Class<Doc>>(target: () => C, options: OwningReferenceOptions): ToMany<C> {
  return byKey('foreignKey', true, target, options);
}

/** The one document that holds this one's `id` in a field. */
export function HasOne<C extends Class<Doc>>(target: () => C, options: OwningReferenceOptions): ToOne<C> {
  return byKey('foreignKey', false, target, options);
}
