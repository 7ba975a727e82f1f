import { Injectable, NotFoundException } from '@nestjs/common';
import { from, type OffsetPage, type Repo } from 'arango-ecto';
import { InjectRepo } from 'arango-ecto/nestjs';
import { Author, Book } from './schemas';

@Injectable()
export class AuthorsService {
  constructor(@InjectRepo() private readonly repo: Repo) {}

  list(page: number): Promise<OffsetPage<Author>> {
    return this.repo.paginate(from(Author).orderBy('name'), { page });
  }

  async get(id: string): Promise<Author> {
    return this.repo.preload(await this.find(id), { books: { $orderBy: 'title' } });
  }

  create(params: unknown): Promise<Author> {
    return this.repo.insertOrThrow(Author.creation(params));
  }

  async update(id: string, params: unknown): Promise<Author> {
    return this.repo.updateOrThrow(Author.changeset(await this.find(id), params));
  }

  async remove(id: string): Promise<void> {
    await this.repo.deleteOrThrow(await this.find(id));
  }

  addBook(id: string, params: unknown): Promise<Book> {
    return this.repo.transaction(
      async () => {
        const author = await this.find(id);
        const book = await this.repo.insertOrThrow(Book.changeset(new Book(), params));
        await this.repo.link(author, 'books', book);
        return book;
      },
      { write: [Book], retries: 3 },
    );
  }

  private async find(id: string): Promise<Author> {
    const author = await this.repo.get(Author, id);
    if (!author) throw new NotFoundException('There is no such author.');
    return author;
  }
}
