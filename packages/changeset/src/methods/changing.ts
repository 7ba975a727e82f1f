import type { Item, RelationKey, WritableKey } from 'arango-ecto/schema';
import { type CastOptions, castParams } from '../casting/cast';
import { isRelation } from '../model/apply';
import { withoutChange } from '../model/changes';
import { castGraph } from '../nested/cast-graph';
import { castEmbed } from '../nested/embeds';
import { putEmbed, putField, putGraph } from '../nested/put';
import type {
  CastEmbedOptions,
  CastGraphOptions,
  EmbedInput,
  EmbedKey,
  GraphInput,
  MemberKey,
  PutGraphOptions,
} from '../shapes';
import { ReadingMethods } from './reading';

/** The methods of `Changeset` that record changes. */
export abstract class ChangingMethods<T> extends ReadingMethods<T> {
  /** Casts more params, on top of the changes so far. */
  cast(params: unknown, permitted: readonly WritableKey<T>[], options: CastOptions = {}): this {
    return this.withState(castParams(this.state, params, permitted as readonly string[], options));
  }

  /** Sets a field, without casting. A value that the data has already is no change. */
  putChange<K extends WritableKey<T>>(field: K, value: T[K] | null): this {
    return this.withState(putField(this.state, field as string, value));
  }

  /** Sets a field, and counts it as a change even if the data has that value already. */
  forceChange<K extends WritableKey<T>>(field: K, value: T[K] | null): this {
    return this.withState(putField(this.state, field as string, value, true));
  }

  /**
   * Passes a field's new value through a function. Nothing happens if the field does not change, or changes to null.
   *
   * @example
   * changeset.updateChange('email', (email) => email.toLowerCase());
   */
  updateChange<K extends WritableKey<T>>(field: K, update: (value: NonNullable<T[K]>) => T[K] | null): this {
    const value = this.getChange(field);
    return value == null ? this : this.putChange(field, update(value));
  }

  /** Forgets the change of a field or relation. */
  deleteChange(name: MemberKey<T>): this {
    const { state } = this;
    const change = isRelation(state, name as string) ? state.relations.get(name as string) : undefined;
    const names = change?.relation.kind === 'belongsTo' ? [name, change.relation.foreignKey.name] : [name];
    return this.withState((names as string[]).reduce(withoutChange, state));
  }

  /** Casts an embed, or a list of them, from the param of the same name. */
  castEmbed<K extends EmbedKey<T>>(field: K, options: CastEmbedOptions<Item<T[K]>> = {}): this {
    return this.withState(castEmbed(this.state, field as string, options));
  }

  /** Replaces an embed, or a list of them, with instances, changesets or plain values. */
  putEmbed<K extends EmbedKey<T>>(field: K, value: EmbedInput<T[K]>): this {
    return this.withState(putEmbed(this.state, field as string, value));
  }

  /**
   * Casts a relation as a whole from the param of the same name. An entry with the `id` of a loaded document updates
   * it, any other is inserted, and loaded documents that are left out meet the relation's `onReplace`.
   *
   * @example
   * cast(user, { posts: [{ title: 'Hello', $edge: { role: 'author' } }] }, []).castGraph('posts', { required: true });
   */
  castGraph<K extends RelationKey<T>>(relation: K, options: CastGraphOptions<Item<T[K]>> = {}): this {
    return this.withState(castGraph(this.state, relation as string, options));
  }

  /**
   * Replaces a relation as a whole with instances, changesets or plain values. Stored documents are linked, and new
   * ones inserted.
   *
   * @example
   * change(user).putGraph('follows', [...user.follows, ada]);
   */
  putGraph<K extends RelationKey<T>>(relation: K, value: GraphInput<T[K]>, options: PutGraphOptions = {}): this {
    return this.withState(putGraph(this.state, relation as string, value, options));
  }
}
