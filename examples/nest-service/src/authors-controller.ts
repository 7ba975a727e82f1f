import {
  BadRequestException,
  Body,
  Controller,
  Delete,
  Get,
  HttpCode,
  HttpStatus,
  Inject,
  Param,
  Patch,
  Post,
  Query,
} from '@nestjs/common';
import type { OffsetPage } from 'arango-ecto';
import { AuthorsService } from './authors-service';
import type { Author, Book } from './schemas';

/** Bodies go to the changesets as they come. One that is refused becomes a 422 in the exception filter. */
@Controller('authors')
export class AuthorsController {
  constructor(@Inject(AuthorsService) private readonly authors: AuthorsService) {}

  @Get()
  list(@Query('page') page = '1'): Promise<OffsetPage<Author>> {
    if (!/^[1-9]\d{0,5}$/.test(page)) throw new BadRequestException('page must be a number from 1 to 999999.');
    return this.authors.list(Number(page));
  }

  @Get(':id')
  get(@Param('id') id: string): Promise<Author> {
    return this.authors.get(id);
  }

  @Post()
  create(@Body() body: unknown = {}): Promise<Author> {
    return this.authors.create(body);
  }

  @Patch(':id')
  update(@Param('id') id: string, @Body() body: unknown = {}): Promise<Author> {
    return this.authors.update(id, body);
  }

  @Delete(':id')
  @HttpCode(HttpStatus.NO_CONTENT)
  remove(@Param('id') id: string): Promise<void> {
    return this.authors.remove(id);
  }

  @Post(':id/books')
  addBook(@Param('id') id: string, @Body() body: unknown = {}): Promise<Book> {
    return this.authors.addBook(id, body);
  }
}
