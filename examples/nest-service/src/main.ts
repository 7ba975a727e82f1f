import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { logQueries } from 'arango-ecto';
import { AppModule } from './app-module';

async function main(): Promise<void> {
  const logger = new Logger('Library');
  logQueries({ write: ({ level, message }) => logger[level](message) });

  const app = await NestFactory.create(AppModule);
  // On SIGTERM, running requests finish and then the repo closes.
  app.enableShutdownHooks();
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  logger.log(`Listening on ${await app.getUrl()}`);
}

void main();
