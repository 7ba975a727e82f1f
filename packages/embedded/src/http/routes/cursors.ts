import { ArangoError, ErrorNum } from '../../errors';
import { option } from '../../storage';
import type { ValueObject } from '../../values';
import { refused, route, success, type Reply, type Request, type Route } from '../route';
import type { CursorOptions } from '../state/cursors';
import { readQuerySpec, RunningQuery } from '../state/running-query';

function cursorOptionsOf(settings: ValueObject): CursorOptions {
  const batchSize = Math.trunc(option(settings, 'batchSize', 'number') ?? 1000);
  if (batchSize < 1) throw new ArangoError(ErrorNum.TYPE_ERROR, 'expecting a value above zero for <batchSize>');
  const ttl = option(settings, 'ttl', 'number') ?? 0;
  return {
    batchSize,
    ttlSeconds: ttl > 0 ? ttl : 30,
    count: option(settings, 'count', 'boolean') ?? false,
    stream: option(settings, 'stream', 'boolean') ?? false,
    allowRetry: option(settings, 'allowRetry', 'boolean') ?? false,
  };
}

async function create(request: Request): Promise<Reply> {
  const spec = readQuerySpec(request);
  const options = cursorOptionsOf(spec.settings);
  return success(await request.services.cursors.open(await RunningQuery.start(request, spec), options), 201);
}

async function fetchBatch(request: Request): Promise<Reply> {
  const batchId = request.param('batch') ? Number(request.param('batch')) : undefined;
  return success(await request.services.cursors.fetch(request, request.param('id'), batchId));
}

function remove(request: Request): Reply {
  request.services.cursors.remove(request, request.param('id'));
  return success({ id: request.param('id') }, 202);
}

function missingId(): ArangoError {
  return new ArangoError(ErrorNum.HTTP_BAD_PARAMETER, 'expecting /_api/cursor/<cursor-id>');
}

export const cursorRoutes: Route[] = [
  route('POST', '/_api/cursor', create),
  route('POST', '/_api/cursor/:id', fetchBatch),
  route('PUT', '/_api/cursor/:id', fetchBatch),
  route('POST', '/_api/cursor/:id/:batch', fetchBatch),
  route('DELETE', '/_api/cursor/:id', remove),
  refused('PUT', '/_api/cursor', missingId),
  refused('DELETE', '/_api/cursor', missingId),
];
