// Never run: the compiler must accept every line but the marked ones.
import {
  cast,
  change,
  type Changeset,
  type WriteContext,
  type Result,
  standardSchema,
  withEdge,
} from 'arango-ecto/changeset';
import { Doc, Edge, Field } from 'arango-ecto/schema';
import { z } from 'zod';

class Address {
  @Field('string') city!: string;
}

class Post extends Doc {
  title!: string;
  replies?: Comment[];
}

class Comment extends Doc {
  text!: string;
}

class Follows extends Edge<User, User> {
  note!: string | null;
}

class User extends Doc {
  name!: string;
  age!: number | null;
  role!: 'admin' | 'member';
  tags!: string[];
  seenAt!: Date;
  address!: Address | null;
  addresses!: Address[];
  follows?: User[];
  content?: (Post | Comment)[];
  favourite?: Post | null;

  greet(): string {
    return this.name;
  }
}

declare const user: User;
declare const params: unknown;
declare function castPost(post: Post, params: unknown): Changeset<Post>;
declare function castComment(comment: Comment, params: unknown): Changeset<Comment>;
const changeset = change(user);

// Starting.
void (cast(user, params, ['name', 'id'] as const) satisfies Changeset<User>);
void (cast(changeset, params, ['age']) satisfies Changeset<User>);
void (change(changeset, { age: null, address: { city: 'Turin' } }) satisfies Changeset<User>);
// @ts-expect-error no such field
cast(user, params, ['nmae']);
// @ts-expect-error a relation is no field
cast(user, params, ['follows']);
// @ts-expect-error a method is no field
cast(user, params, ['greet']);
// @ts-expect-error the server sets _rev
cast(user, params, ['_rev']);
// @ts-expect-error age is a number
change(user, { age: '7' });
// @ts-expect-error a changeset of one class is none of another
void (changeset satisfies Changeset<Post>);

// Reading and changing.
void (changeset.changes satisfies Partial<User>);
void (changeset.getChange('name') satisfies string | undefined);
void (changeset.getChange('name', 0) satisfies string | number);
void (changeset.applyAction() satisfies Result<User>);
changeset.putChange('role', 'admin').updateChange('age', (age) => age + 1);
// @ts-expect-error the field may not be set yet
void (changeset.getField('name') satisfies string);
// @ts-expect-error no such role
changeset.putChange('role', 'guest');
// @ts-expect-error a changeset is immutable
changeset.valid = true;
// @ts-expect-error only a valid result has a value
void changeset.applyAction().value;

// Rules.
changeset
  .validateRequired(['name', 'address'])
  .validateLength('tags', { max: 3 })
  .validateLength('follows', { min: 1 })
  .validateNumber('age', { greaterThan: 0 })
  .validateInclusion('role', ['member'])
  .validateSubset('tags', new Set(['a']))
  .validateChange('seenAt', (date) => (date.getTime() > 0 ? undefined : 'is too early'))
  .validateWith('name', z.string().min(1))
  .validateWith(z.object({ name: z.string() }))
  .uniqueConstraint(['name', 'address.city', 'tags[*]'])
  .optimisticLock('age')
  .prepareChanges(async (it, { repo }: WriteContext<{ now: Date }>) => it.putChange('seenAt', repo.now));
// @ts-expect-error a number has no length
changeset.validateLength('age', { min: 1 });
// @ts-expect-error a number has no format
changeset.validateFormat('age', /1/);
// @ts-expect-error no such role
changeset.validateInclusion('role', ['guest']);
// @ts-expect-error a name is no list
changeset.validateSubset('name', ['a']);
// @ts-expect-error a validator cannot be async
changeset.validateChange('name', async () => 'no');
// @ts-expect-error no such field
changeset.uniqueConstraint('adress.city');
// @ts-expect-error a lock counts in a number
changeset.optimisticLock('name');

// Embeds.
changeset
  .castEmbed('addresses', { with: (address, entry) => cast(address, entry, ['city']), sortParam: 'order' })
  .putEmbed('address', null)
  .putEmbed('addresses', [new Address(), { city: 'Turin' }, change(new Address())]);
// @ts-expect-error a name is no embed
changeset.castEmbed('name');
// @ts-expect-error no such field
changeset.putEmbed('address', { town: 'Turin' });
// @ts-expect-error it is a list
changeset.putEmbed('addresses', new Address());

// Relations.
changeset
  .castGraph('favourite', {
    with: (post, entry, position) => cast(post, entry, ['title']).putChange('title', `${position}`),
  })
  .castGraph('content', { with: { posts: castPost, comments: castComment } })
  .castGraph('content', {
    with: (item, entry) => (item instanceof Post ? castPost(item, entry) : castComment(item, entry)),
  })
  .castGraph('follows', { edgeWith: (edge: Follows, entry) => cast(edge, entry, ['note']) })
  .putGraph('follows', [user, changeset, { name: 'Bob', address: { city: 'Turin' }, $edge: { note: 'a' } }])
  .putGraph('follows', [withEdge(user, change(new Follows(), { note: 'a' })), withEdge({ name: 'Bob' }, { note: 'b' })])
  .putGraph('content', [castPost(new Post(), params), { text: 'a' }, { title: 'b', replies: [{ text: 'c' }] }])
  .putGraph('content', { 0: new Post() })
  .putGraph('favourite', null);
// @ts-expect-error a field is no relation
changeset.castGraph('name');
// @ts-expect-error the function casts another class
changeset.castGraph('favourite', { with: castComment });
// @ts-expect-error users follow users
changeset.putGraph('follows', [new Post()]);
// @ts-expect-error users follow users
changeset.putGraph('follows', [change(new Post())]);
// @ts-expect-error users follow users
changeset.putGraph('follows', [withEdge(new Post(), {})]);
// @ts-expect-error no such field
changeset.putGraph('content', [{ title: 'a', replies: [{ txet: 'b' }] }]);
// @ts-expect-error it is a list
changeset.putGraph('follows', user);
changeset.putGraph('favourite', [new Post()]);
// @ts-expect-error a favourite is a post
changeset.putGraph('favourite', [new User()]);

// What a preload gives: its entries have more than a new one needs.
declare const preloaded: {
  follows: ({ content: Post[] } & User & { $edge: Follows })[];
  favourite: ({ replies: Comment[] } & Post) | null;
} & User;
change(preloaded)
  .putGraph('follows', [...preloaded.follows, user, changeset, { name: 'Bob' }])
  .putGraph('favourite', new Post());
change(preloaded).castGraph('favourite', { with: castPost });
changeset.putGraph('follows', [change(preloaded)]);
void (cast<User>(preloaded, params, ['name']) satisfies Changeset<User>);

// A changeset with more loaded, or of a subclass, serves wherever one of the class does.
const wide = change(preloaded).putChange('name', 'Ada');
void (wide satisfies Changeset<User>);
void (wide satisfies Changeset<Doc>);
void (wide.applyAction() satisfies Result<User>);
declare function withRules(changeset: Changeset<User>): Changeset<User>;
wide.merge(changeset).prepareChanges(withRules);
changeset.merge(wide);
const keepsType = <C extends Changeset<User>>(given: C): C => given.validateRequired('name');
void keepsType(wide).data.follows.length;
// @ts-expect-error nothing says that its relations are loaded
void (changeset satisfies typeof wide);
// @ts-expect-error a changeset of another class
changeset.merge(change(new Post()));
// @ts-expect-error a changeset of another class
changeset.prepareChanges(() => change(new Post()));

// Standard Schema, by the interface that zod carries.
void (standardSchema(Post, castPost) satisfies z.core.$ZodStandardSchema<z.ZodType<Post>> extends infer Props
  ? { '~standard': Props }
  : never);
// @ts-expect-error the function casts another class
standardSchema(Post, castComment);
