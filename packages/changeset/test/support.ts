import { cast } from 'arango-ecto/changeset';
import {
  BelongsTo,
  Doc,
  Edge,
  EdgeSchema,
  EmbedsMany,
  EmbedsOne,
  Field,
  HasMany,
  HasOne,
  Incoming,
  loadDocument,
  Outgoing,
  OutgoingOne,
  Schema,
  schemaOf,
  UpdatedAt,
  vector,
} from 'arango-ecto/schema';
import { z } from 'zod';

export class Address {
  @Field('string') city;
  @Field('string') zip;
  @Field('string', { redact: true }) doorCode;

  static changeset(address, params) {
    return cast(address, params, ['city', 'zip', 'doorCode']).validateRequired(['city']);
  }
}

export class Phone {
  @Field('string') id;
  @Field('string') number;
  @Field('string') label;
  @Field('boolean', { virtual: true }) verify;

  static changeset(phone, params) {
    return cast(phone, params, ['id', 'number', 'label', 'verify']).validateRequired(['number']);
  }
}

@Schema('users')
export class User extends Doc {
  @Field('string', { source: 'first_name' }) name;
  @Field(z.email()) email;
  @Field('string', { virtual: true, redact: true }) password;
  @Field('string', { hidden: true }) internalNote;
  @Field('integer') age;
  @Field('integer', { default: 0 }) karma;
  @Field('float') height;
  @Field('boolean') admin;
  @Field('datetime') seenAt;
  @Field('date') born;
  @Field('bigint') views;
  @Field('decimal') balance;
  @Field(['string'], { default: () => [] }) tags;
  @Field(['integer']) scores;
  @Field('map') meta;
  @Field(vector(2)) embedding;
  @Field(z.object({ theme: z.enum(['dark', 'light']), size: z.int().optional() })) settings;
  @EmbedsOne(() => Address) address;
  @EmbedsMany(() => Phone) phones;

  @Outgoing(() => Post, { onReplace: 'delete', ordered: true }) posts;
  @Outgoing(() => Post) drafts;
  @Outgoing(() => Post, { onReplace: 'markAsInvalid' }) pinned;
  @Outgoing(() => [Post, Comment], { onReplace: 'delete', identifyBy: { posts: ['title'], comments: ['text'] } })
  content;
  @Outgoing(() => User, { edge: () => Follows, onReplace: 'delete' }) follows;
  @Incoming(() => User, { edge: () => Follows, onReplace: 'delete' }) followers;
  @OutgoingOne(() => Post, { onReplace: 'delete' }) favourite;
  @HasMany(() => Comment, { foreignKey: 'authorId', onReplace: 'nullify' }) comments;
  @HasOne(() => Comment, { foreignKey: 'authorId' }) firstComment;

  static changeset(user, params) {
    return cast(user, params, ['name']).validateRequired(['name']).castGraph('follows');
  }
}

@Schema('posts')
export class Post extends Doc {
  @Field('string') title;
  @Field('integer') rank;
  @UpdatedAt() updatedAt;
  @Outgoing(() => Comment, { onReplace: 'delete' }) replies;

  static changeset(post, params) {
    return cast(post, params, ['title'])
      .validateRequired(['title'])
      .validateLength('title', { min: 3 })
      .castGraph('replies');
  }
}

@Schema('comments')
export class Comment extends Doc {
  @Field('string') text;
  @Field('string') authorId;
  @BelongsTo(() => User, { foreignKey: 'authorId' }) author;

  static changeset(comment, params) {
    return cast(comment, params, ['text', 'authorId']).validateRequired(['text']);
  }
}

@EdgeSchema('follows', { from: () => User, to: () => User })
export class Follows extends Edge {
  @Field('string') note;
  @Field('integer', { default: 1 }) weight;
  @Field('string', { redact: true }) token;

  static changeset(edge, params) {
    return cast(edge, params, ['_from', '_to', 'note', 'weight', 'token']).validateRequired(['_from', '_to', 'weight']);
  }
}

/** An instance as a repo would load it, with `loaded` as its preloaded relations. */
export function stored(target, key, attributes = {}, loaded = {}) {
  const schema = schemaOf(target);
  const document = { _key: key, _id: `${schema.collection}/${key}`, _rev: 'r1', ...attributes };
  return Object.assign(loadDocument(schema, document), loaded);
}

/** What the repo would do for a relation: each entry's action, id and changes, and the ids that leave. */
export function planOf(changeset, name) {
  const change = changeset.state.relations.get(name);
  if (!change) return undefined;
  return {
    entries: change.entries.map(({ action, state }) => [
      action,
      state.data._id ?? state.schema.name,
      Object.fromEntries(state.changes),
    ]),
    removed: change.removed.map((document) => document._id),
  };
}

export function edgeChanges(changeset, name) {
  return changeset.state.relations.get(name).entries.map(({ edge }) => edge && Object.fromEntries(edge.changes));
}

export const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
