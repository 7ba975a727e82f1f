import { createServer, STATUS_CODES, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { ArangoError, ErrorNum } from '../errors';
import { dispatch } from './dispatch';
import { failure, type Reply } from './route';
import type { Services } from './services';

const JSON_TYPE = 'application/json; charset=utf-8';
const MAX_HEADER_BYTES = 1024 * 1024;
const KEEP_ALIVE_MS = 300_000;

function toArangoError(error: unknown): ArangoError {
  if (error instanceof ArangoError) return error;
  const { name, message } = error as Error;
  // An overflowing stack, string or array: the request asked for more than the runtime can hold.
  if (name === 'RangeError') return new ArangoError(ErrorNum.RESOURCE_LIMIT, `resource limit exceeded: ${message}`);
  return new ArangoError(ErrorNum.INTERNAL, `internal error in the embedded engine: ${message}`);
}

function send(response: ServerResponse, { status, body, headers }: Reply): void {
  const text = body === undefined ? '' : JSON.stringify(body);
  response.writeHead(status, {
    server: 'ArangoDB',
    'content-type': JSON_TYPE,
    'content-length': Buffer.byteLength(text),
    'x-arango-queue-time-seconds': '0.000000',
    ...headers,
  });
  response.end(text);
}

async function serve(services: Services, message: IncomingMessage, response: ServerResponse): Promise<void> {
  try {
    send(response, await dispatch(services, message));
  } catch (error) {
    send(response, failure(toArangoError(error)));
  }
}

/** Answers what is not even HTTP. */
function refuseConnection(error: NodeJS.ErrnoException, socket: Duplex): void {
  if (!socket.writable || !error.code?.startsWith('HPE_')) return void socket.destroy();
  const status = error.code === 'HPE_HEADER_OVERFLOW' ? 431 : 400;
  const refusal = new ArangoError(ErrorNum.HTTP_BAD_PARAMETER, `malformed HTTP request (${error.code})`, status);
  const text = JSON.stringify(failure(refusal).body);
  const head = [`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, `content-type: ${JSON_TYPE}`, 'connection: close'];
  socket.end(`${head.join('\r\n')}\r\ncontent-length: ${text.length}\r\n\r\n${text}`);
}

/** An HTTP server for the services, not yet listening. */
export function createHttpServer(services: Services): Server {
  const options = { maxHeaderSize: MAX_HEADER_BYTES, keepAliveTimeout: KEEP_ALIVE_MS };
  const server = createServer(options, (message, response) => void serve(services, message, response));
  return server.on('clientError', refuseConnection);
}
