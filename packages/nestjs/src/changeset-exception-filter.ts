import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpStatus,
  UnprocessableEntityException,
} from '@nestjs/common';
import { InvalidChangesetError } from 'arango-ecto';

/** What the responses of Express and Fastify have in common. */
interface Reply {
  readonly headersSent?: boolean;
  status(code: number): Reply;
  send(body: object): unknown;
  end(): unknown;
}

/**
 * Answers an `InvalidChangesetError`, which the `OrThrow` writes throw, with a 422 that has the messages by path.
 *
 * @example
 * app.useGlobalFilters(new ChangesetExceptionFilter());
 */
export class ChangesetExceptionFilter implements ExceptionFilter<InvalidChangesetError> {
  catch({ errors }: InvalidChangesetError, host: ArgumentsHost): void {
    const statusCode = HttpStatus.UNPROCESSABLE_ENTITY;
    const body = { statusCode, error: 'Unprocessable Entity', message: 'Validation failed', errors };
    // GraphQL and microservices have no response to write to, and format what is thrown themselves.
    if (host.getType() !== 'http') throw new UnprocessableEntityException(body);
    const reply = host.switchToHttp().getResponse<Reply>();
    if (reply.headersSent) reply.end();
    else reply.status(statusCode).send(body);
  }
}

// Nest's decorators are of the legacy dialect, which this package is not compiled with.
Catch(InvalidChangesetError)(ChangesetExceptionFilter);
