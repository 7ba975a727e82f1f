import type { Doc } from './documents/doc';

/** A class that can be constructed without arguments, as every schema must. */
export type Class<T = object> = new () => T;

/** The element of a list, or else the value itself, without null. */
export type Item<T> = NonNullable<T> extends readonly (infer E)[] ? E : NonNullable<T>;

/** The names of the relations of `T`. */
export type RelationKey<T> = { [K in keyof T]-?: Item<T[K]> extends Doc ? K : never }[keyof T];

/** The names of the fields of `T`. */
export type FieldKey<T> = {
  [K in keyof T]-?: T[K] extends (...args: never) => unknown ? never : Item<T[K]> extends Doc ? never : K;
}[keyof T];

/** The names of the fields of `T` that a program may set. */
export type WritableKey<T> = Exclude<FieldKey<T>, '_id' | '_rev'>;

/** Values for some of the fields of `T`. */
export type Values<T> = { [K in WritableKey<T>]?: T[K] };

/**
 * Just `T`. Under `emitDecoratorMetadata`, it keeps the compiler from naming a class that is defined later.
 *
 * @example
 * class Post extends Doc {
 *   @IncomingOne(() => User) author?: Related<User>;
 * }
 */
export type Related<T> = T;
