// Never run: under both decorator dialects, the compiler must accept every line but the marked ones.
import { randomUUID } from 'node:crypto';
import {
  BelongsTo,
  defineAnalyzer,
  defineType,
  Doc,
  Edge,
  EdgeSchema,
  EmbedsMany,
  EmbedsOne,
  enumOf,
  Field,
  type FieldKey,
  geo,
  type Geometry,
  type GeoPoint,
  HasMany,
  Incoming,
  Index,
  InsertedAt,
  Link,
  Outgoing,
  OutgoingOne,
  type RelationKey,
  Schema,
  vector,
  View,
} from 'arango-ecto/schema';
import { z } from 'zod';

enum Level {
  Low,
  High,
}

const url = defineType({
  name: 'url',
  storedAs: 'string',
  cast: (input) => new URL(String(input)),
  load: (text) => new URL(text),
  dump: (value) => value.href,
});

class Address {
  @Field('string') city!: string;
}

@Schema('posts')
class Post extends Doc {
  @Field('string') title!: string;
}

@Schema('users', { keyOptions: { type: 'uuid' } })
@Index(['name'], { unique: true })
@Index(['seenAt'], { type: 'ttl', expireAfter: 60 })
export class User extends Doc {
  @Field('uuid', { autogenerate: randomUUID }) override id: string = undefined!;
  @Field('string') name!: string;
  @Field('string') nickname?: string | null;
  @Field('integer') karma = 0;
  @Field('bigint', { default: 0n }) views!: bigint;
  @Field('datetime', { default: () => new Date() }) seenAt!: Date;
  @Field('map') meta!: Record<string, number>;
  @Field('json') anything!: unknown;
  @Field('point') home!: GeoPoint | null;
  @Field('geojson', { default: geo.point(7, 45) }) area!: Geometry;
  @Field([['float']], { default: () => [] }) grid!: number[][];
  @Field(enumOf(['a', 'b']), { default: 'a' }) grade!: 'a' | 'b';
  @Field(enumOf(Level)) level!: Level;
  @Field(vector(3)) embedding!: number[];
  @Field(z.object({ at: z.date() })) visit!: { at: Date };
  @Field([url]) links!: URL[];
  @EmbedsOne(() => Address) address!: Address | null;
  @EmbedsMany(() => Address) earlier!: Address[];
  @Outgoing(() => [Post, User]) liked?: (Post | User)[];
  @Incoming(() => User, { edge: () => Follows }) followers?: User[];
  @OutgoingOne(() => Post) pinned?: Post | null;
  @BelongsTo(() => User, { foreignKey: 'nickname' }) namesake?: User | null;
}

@EdgeSchema('follows', { from: () => User, to: () => [User] })
class Follows extends Edge<User, User> {}

void (new Follows().from?.name satisfies string | undefined);
void (['name', 'anything', 'address', 'earlier', '_id'] satisfies FieldKey<User>[]);
void (['liked', 'pinned'] satisfies RelationKey<User>[]);
// @ts-expect-error an embed is no relation
void ('address' satisfies RelationKey<User>);
// @ts-expect-error the server sets _id
new User()._id = 'users/1';

export class Wrong extends Doc {
  // @ts-expect-error no such type
  @Field('text') a!: string;
  // @ts-expect-error an integer is a number
  @Field('integer') b!: string;
  // @ts-expect-error a date is text
  @Field('date') c!: Date;
  // @ts-expect-error a list is declared as one
  @Field('string') d!: string[];
  // @ts-expect-error the default has another type
  @Field('integer', { default: '0' }) e!: number;
  // @ts-expect-error the default is none of the choices
  @Field(enumOf(['a']), { default: 'b' }) f!: 'a';
  // @ts-expect-error any text is more than the choices
  @Field(enumOf(['a'])) g!: string;
  // @ts-expect-error the schema gives a number
  @Field(z.string().transform(Number)) h!: string;
  // @ts-expect-error a timestamp is a Date
  @InsertedAt() i!: string;
  // @ts-expect-error one embed is no list
  @EmbedsOne(() => Address) j!: Address[];
  // @ts-expect-error a relation may be unloaded, so it is optional
  @Outgoing(() => Post) k!: Post[];
  // @ts-expect-error the target is another class
  @Outgoing(() => Post) l?: User[];
  // @ts-expect-error a to-one relation is no list
  @OutgoingOne(() => Post) m?: Post[];
  // @ts-expect-error only a list has an order
  @OutgoingOne(() => Post, { ordered: true }) n?: Post | null;
  // @ts-expect-error an embed is no document
  @Outgoing(() => Address) o?: Address[];
  // @ts-expect-error it needs its key
  @HasMany(() => Post, {}) p?: Post[];
}

// @ts-expect-error a ttl index needs expireAfter
Index(['a'], { type: 'ttl' });
// @ts-expect-error a geo index is never unique
Index(['a'], { type: 'geo', unique: true });
// @ts-expect-error stemming needs a locale
defineAnalyzer('a', { type: 'stem', properties: {} });
// @ts-expect-error no such property
defineAnalyzer('a', { type: 'norm', properties: { locale: 'en', stemming: true } });
// @ts-expect-error a search-alias view has no sort of its own
View('a', { type: 'search-alias', primarySort: [] });

@View('search')
export class Search {
  @Link(Post, { fields: { title: { analyzers: ['text_en'] } } }) post!: Post;
  // @ts-expect-error no such field
  @Link(() => User, { fields: { title: {} } }) user!: User;
  // @ts-expect-error the property is of the linked class
  @Link(Post, { includeAllFields: true }) other!: User;
}
