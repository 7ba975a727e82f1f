import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { ArangoEctoModule, ChangesetExceptionFilter } from 'arango-ecto/nestjs';
import { AuthorsController } from './authors-controller';
import { AuthorsService } from './authors-service';
import { schemas } from './schemas';

@Module({
  // The server, the database and the login come from the environment.
  imports: [ArangoEctoModule.forRoot({ schemas })],
  controllers: [AuthorsController],
  providers: [AuthorsService, { provide: APP_FILTER, useClass: ChangesetExceptionFilter }],
})
export class AppModule {}
