import { BatchReader, type CursorBody } from '../cursor/batch-reader';
import type { QueryOptions } from '../cursor/query-options';
import type { ApiRequest, PreparedRequest, Reply } from './api-request';
import type { Connection } from './connection';
import { segment } from './paths';

/** The way to one database, direct or through a transaction. Both methods may throw at once. */
export interface Channel {
  readonly connection: Connection;
  readonly databaseName: string;
  send<Body>(request: ApiRequest): Promise<Reply<Body>>;
  /** Sends a request that makes a cursor. */
  openCursor(request: ApiRequest, options: QueryOptions): Promise<BatchReader>;
}

export class DatabaseChannel implements Channel {
  readonly connection: Connection;
  readonly databaseName: string;
  readonly #prefix: string;

  /** Without a name no path is prefixed, and the server assumes `_system`. */
  constructor(connection: Connection, name: string | undefined) {
    this.connection = connection;
    this.databaseName = name ?? '_system';
    this.#prefix = name === undefined ? '' : `/_db/${segment(name, 'The name of a database')}`;
  }

  prepare(request: ApiRequest): PreparedRequest {
    return this.connection.prepare(request, this.#prefix);
  }

  send<Body>(request: ApiRequest): Promise<Reply<Body>> {
    return this.connection.send(this.prepare(request)) as Promise<Reply<Body>>;
  }

  async openCursor(request: ApiRequest, options: QueryOptions): Promise<BatchReader> {
    return new BatchReader(this, await this.send<CursorBody>(request), options);
  }
}
