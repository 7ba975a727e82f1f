// The classes and the assertion that the files beside this one share. Nothing in this folder is run.
import {
  type AnyQuery,
  BelongsTo,
  Doc,
  Edge,
  EdgeSchema,
  EmbedsMany,
  EmbedsOne,
  enumOf,
  Field,
  type GeoPoint,
  Link,
  Outgoing,
  Schema,
  vector,
  View,
} from 'arango-ecto';

type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? (0 extends 1 & A ? false : true) : false) : false;
type Exactly<Found, Wanted> = Same<Found, Wanted> extends true ? unknown : { found: Found };

/** Compiles only if the value is of this type, and of no wider or narrower one. */
export declare function is<Wanted>(): <Found>(value: Found & NoInfer<Exactly<Found, Wanted>>) => void;

/** The same for a row of a query. */
export declare function gives<Wanted>(): <Found>(query: AnyQuery<Found> & NoInfer<Exactly<Found, Wanted>>) => void;

export class Address {
  @Field('string') city!: string;
}

@Schema('users')
export class User extends Doc {
  @Field('string') name!: string;
  @Field('integer') karma!: number;
  @Field('integer') age!: number | null;
  @Field('boolean') active!: boolean;
  @Field(['string']) tags!: string[];
  @Field('datetime') seenAt!: Date | null;
  @Field('map') meta!: { desc: string; level?: number } | null;
  @Field('point') place!: GeoPoint | null;
  @Field(vector(2)) taste!: number[] | null;
  @Field('string') managerId!: string | null;
  @EmbedsOne(() => Address) address!: Address | null;
  @EmbedsMany(() => Address) formerHomes!: Address[];
  @Outgoing(() => User, { edge: () => Follows }) follows?: User[];
  @Outgoing(() => [Post, Comment], { edge: 'authored' }) content?: (Post | Comment)[];
  @BelongsTo(() => User, { foreignKey: 'managerId' }) manager?: User | null;

  greet(): string {
    return `Hello, ${this.name}`;
  }
}

@Schema('posts')
export class Post extends Doc {
  @Field('string') title!: string;
  @Field(enumOf(['draft', 'live'])) status!: 'draft' | 'live';
  @Field('string') editorId!: string | null;
  @BelongsTo(() => User, { foreignKey: 'editorId' }) editor?: User | null;
}

@Schema('comments')
export class Comment extends Doc {
  @Field('string') text!: string;
}

@EdgeSchema('follows', { from: () => [User], to: () => [User] })
export class Follows extends Edge<User, User> {
  @Field('integer') weight!: number;
}

@View('content')
export class Content {
  @Link(Post, { includeAllFields: true }) post!: Post;
  @Link(Comment, { includeAllFields: true }) comment!: Comment;
}
