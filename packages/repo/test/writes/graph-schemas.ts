import {
  BelongsTo,
  cast,
  Doc,
  Edge,
  EdgeSchema,
  Field,
  HasMany,
  Incoming,
  IncomingOne,
  Index,
  InsertedAt,
  Outgoing,
  OutgoingOne,
  Schema,
  UpdatedAt,
} from 'arango-ecto';

@Schema('users')
export class User extends Doc {
  @Field('string') name;
  @UpdatedAt() updatedAt;
  @Outgoing(() => User, { edge: () => Follows, onReplace: 'delete' }) follows;
  @Incoming(() => User, { edge: () => Follows, onReplace: 'delete' }) followers;
  @Outgoing(() => Post, { onReplace: 'delete' }) posts;
  @Outgoing(() => Post, { onReplace: 'delete' }) drafts;
  @Outgoing(() => [Post, Tag], { edge: 'likes', onReplace: 'delete', ordered: true }) likes;
  @OutgoingOne(() => Tag, { onReplace: 'delete' }) badge;
  @HasMany(() => Comment, { foreignKey: 'userId', onReplace: 'nullify' }) comments;
}

@Schema('posts', { keyOptions: { type: 'autoincrement', allowUserKeys: false } })
export class Post extends Doc {
  @Field('string') title;
  @IncomingOne(() => User, { edge: 'users_posts' }) author;
  @Outgoing(() => Tag, { onReplace: 'delete', ordered: true }) tags;
  @HasMany(() => Comment, { foreignKey: 'postId', onReplace: 'delete' }) comments;

  static changeset(post, params) {
    return cast(post, params, ['title']).castGraph('tags');
  }
}

@Schema('tags')
@Index(['label'], { unique: true })
export class Tag extends Doc {
  @Field('string', { source: 'tag_label' }) label;
  @Incoming(() => Post, { onReplace: 'delete', ordered: true }) posts;

  static changeset(tag, params) {
    return cast(tag, params, ['label']).uniqueConstraint('label');
  }
}

@Schema('comments')
export class Comment extends Doc {
  @Field('string') text;
  @Field('string', { source: 'user_id' }) userId;
  @Field('string') postId;
  @Field('string') parentId;
  @BelongsTo(() => User, { foreignKey: 'userId' }) user;
  @BelongsTo(() => Comment, { foreignKey: 'parentId' }) parent;
}

@EdgeSchema('follows', { from: () => [User], to: () => [User], keyOptions: { allowUserKeys: false } })
@Index(['code'], { unique: true, sparse: true })
export class Follows extends Edge {
  @Field('integer', { default: 1 }) weight;
  @Field('string') code;
  @InsertedAt() since;

  static changeset(edge, params) {
    return cast(edge, params, ['weight', 'code']).uniqueConstraint('code');
  }
}
