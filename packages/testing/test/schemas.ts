import { Doc, EmbedsOne, Field, IncomingOne, Index, Outgoing, Schema } from 'arango-ecto';

export class Address {
  @Field('string') city;
}

@Schema('users')
@Index(['email'], { unique: true, sparse: true })
export class User extends Doc {
  @Field('string') name;
  @Field('string') email;
  @Field('string', { default: 'member' }) role;
  @EmbedsOne(() => Address) address;
  @Outgoing(() => Post) posts;
}

@Schema('posts')
export class Post extends Doc {
  @Field('string') title;
  @IncomingOne(() => User) author;
}

export const schemas = [User, Post];
