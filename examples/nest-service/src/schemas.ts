import { cast, type Changeset, Doc, Field, Index, InsertedAt, Outgoing, Schema } from 'arango-ecto';

@Schema('authors')
@Index(['email'], { unique: true })
export class Author extends Doc {
  @Field('string') name!: string;
  /** Never in a response, and never in a log. */
  @Field('string', { hidden: true, redact: true }) email!: string;
  @InsertedAt() insertedAt!: Date;
  @Outgoing(() => Book, { onDelete: 'cascade' }) books?: Book[];

  static changeset(author: Author, params: unknown): Changeset<Author> {
    return cast(author, params, ['name', 'email'])
      .validateRequired(['name', 'email'])
      .validateFormat('email', /^[^@\s]+@[^@\s]+$/)
      .uniqueConstraint('email');
  }

  /** A new author may come with books. */
  static creation(params: unknown): Changeset<Author> {
    return Author.changeset(new Author(), params).castGraph('books');
  }
}

@Schema('books')
export class Book extends Doc {
  @Field('string') title!: string;
  @Field('integer') year!: number | null;

  static changeset(book: Book, params: unknown): Changeset<Book> {
    return cast(book, params, ['title', 'year']).validateRequired(['title']);
  }
}

export const schemas = [Author, Book];
