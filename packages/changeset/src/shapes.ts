// The types of what the methods of a changeset take and give.
import type { FieldKey, Item, RelationKey, WritableKey } from 'arango-ecto/schema';
import type { Changeset } from './changeset';
import type { StateHolder } from './model/holder';
import type { NestedOptions } from './nested/entry-params';
import type { EntryWithEdge } from './nested/with-edge';

/** The outcome of a write or of `applyAction`: the new instance, or the changeset with its errors. */
export type Result<T> = { ok: true; value: T } | { ok: false; changeset: Changeset<T> };

/** The name of a field or a relation. */
export type MemberKey<T> = FieldKey<T> | RelationKey<T>;

/** The names of the fields that hold a `V`. */
export type KeyHolding<T, V> = {
  [K in FieldKey<T>]-?: NonNullable<T[K]> extends V ? K : unknown extends T[K] ? K : never;
}[FieldKey<T>];

/** The names of the fields that can be embeds. */
export type EmbedKey<T> = {
  [K in FieldKey<T>]-?: Item<T[K]> extends Date ? never : Item<T[K]> extends object ? K : never;
}[FieldKey<T>];

/** A field, or a dotted path that starts with one. */
export type FieldPath<T> = FieldKey<T> | `${EmbedKey<T> & string}.${string}` | `${FieldKey<T> & string}[*]${string}`;

/** Makes the changeset of one entry. `position` is its place in the list. */
export type CastFunction<T> = (data: T, params: Readonly<Record<string, unknown>>, position: number) => ChangesetOf<T>;

/** `T` whatever is preloaded on it: a new entry need not match what the present ones have loaded. */
type Unloaded<T> = T extends unknown ? Omit<T, RelationKey<T>> : never;

/** Any changeset whose data is a `T`, whatever is preloaded on either. */
export type ChangesetOf<T> = StateHolder & { readonly data: Unloaded<T> };
type CastFunctionOfOne<T> = T extends unknown ? CastFunction<T> : never;

export interface CastEmbedOptions<T> extends NestedOptions {
  /** By default the embedded class's `static changeset`. */
  with?: CastFunction<T>;
}

export interface PutGraphOptions {
  /** Update the owner, and so its `_rev` and `@UpdatedAt`, when only the relation changes. True by default. */
  forceUpdateOnChange?: boolean;
}

export interface CastGraphOptions<T> extends NestedOptions, PutGraphOptions {
  /** One function, or one for each target by its collection. By default each class's `static changeset`. */
  with?: CastFunction<T> | Record<string, CastFunctionOfOne<T>>;
  /** Casts an entry's `$edge` params. By default the edge class's `static changeset`. */
  edgeWith?(edge: object, params: Readonly<Record<string, unknown>>, position: number): object;
}

/** An array, or an object with indexes for keys. */
type List<E> = readonly E[] | { readonly [index: number]: E; readonly length?: never };

type FieldValues<T> = { [K in WritableKey<T>]?: K extends EmbedKey<T> ? T[K] | EmbedInput<T[K]> : T[K] };

type EmbedEntry<T> = T | Changeset<T> | FieldValues<T>;

/** What `putEmbed` takes for a property of type `V`. */
export type EmbedInput<V> =
  NonNullable<V> extends readonly (infer E)[] ? List<EmbedEntry<E>> : EmbedEntry<NonNullable<V>> | null;

/** Plain values, and not an instance of some other class. */
type NewValues<T> = FieldValues<T> & { [K in RelationKey<T>]?: GraphInput<T[K]> } & { _id?: never; $edge?: object };

type BareEntry<T> = Unloaded<T> | ChangesetOf<T> | (T extends unknown ? NewValues<T> : never);
type GraphEntry<T> = BareEntry<T> | EntryWithEdge<BareEntry<T>>;

/** What `putGraph` takes for a relation of type `V`. */
export type GraphInput<V> =
  NonNullable<V> extends readonly (infer E)[]
    ? List<GraphEntry<E>>
    : GraphEntry<NonNullable<V>> | readonly GraphEntry<NonNullable<V>>[] | null;
