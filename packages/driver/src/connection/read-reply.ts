import type { Settings } from '../config/settings';
import { isRecord } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import { serverError } from '../errors/server-error';
import type { Endpoint } from '../failover/endpoint';
import type { JsonCodec } from '../transport/transport';
import type { WireFailure, WireReply } from '../transport/wire';
import { describeRequest, type PreparedRequest, type Reply } from './api-request';

const UNREADABLE = Symbol('unreadable');

/** Turns what came over the wire into an answer or an error. */
export function readReply(
  prepared: PreparedRequest,
  endpoint: Endpoint,
  wire: WireReply,
  json: JsonCodec,
): Reply | DriverError {
  const { status, text } = wire;
  const { raw, tolerate } = prepared.request;
  if (status >= (raw ? 400 : 300)) {
    const body = parse(text, json);
    if (tolerate !== undefined && isRecord(body) && body.errorNum === tolerate) {
      return { status, body: undefined, endpoint, wire };
    }
    // The reply to a HEAD has no body, so its status stands in for the error number.
    const refusal = prepared.request.method === 'HEAD' ? { errorNum: status, errorMessage: 'refused' } : body;
    return serverError(describeRequest(prepared), refusal, status, endpoint.url);
  }
  if (raw && (text === '' || !isJson(wire))) return { status, body: text || undefined, endpoint, wire };

  const body = parse(text, json);
  if (raw ? body !== UNREADABLE : typeof body === 'object' && body !== null) return { status, body, endpoint, wire };
  return new DriverError(
    'invalid_response',
    `${describeRequest(prepared)} got a reply from ${endpoint.url} that is not ArangoDB's JSON (HTTP ${status}). ` +
      'Check the endpoint, and any proxy or gateway before it.',
    { status, endpoint: endpoint.url },
  );
}

function isJson(wire: WireReply): boolean {
  return /^application\/([\w.]+\+)?json\s*(;|$)/i.test(wire.readHeaders()['content-type'] ?? 'application/json');
}

function parse(text: string, json: JsonCodec): unknown {
  try {
    return json.parse(text);
  } catch {
    // The parser's error quotes the text, which may hold stored secrets.
    return UNREADABLE;
  }
}

/** The error for an attempt that got no whole reply. Without a `failure`, its time ran out. */
export function wireError(
  prepared: PreparedRequest,
  { url: endpoint }: Endpoint,
  sent: boolean,
  failure: WireFailure | undefined,
  { maxResponseSize }: Settings,
): DriverError {
  const action = describeRequest(prepared);
  const details = { endpoint, cause: failure?.cause };
  const reason = failure ? reasonOf(failure.cause) : 'timed out';
  if (failure?.kind === 'malformed') {
    return new DriverError('invalid_argument', `${action} is not a valid HTTP request: ${reason}.`, details);
  }
  if (failure?.kind === 'too_large') {
    const advice = 'Ask for less at a time (`batchSize`), or raise `maxResponseSize`.';
    const message = `${action} got a reply of more than ${maxResponseSize} bytes. ${advice}`;
    return new DriverError('response_too_large', message, details);
  }
  if (!sent) {
    const advice = 'Check that the server is running, and that the endpoint and its TLS settings are right.';
    return new DriverError('connection_failed', `Could not connect to ${endpoint}: ${reason}. ${advice}`, details);
  }
  const message = `${action} was sent to ${endpoint}, but no whole reply came: ${reason}.`;
  return new DriverError(failure ? 'connection_lost' : 'timeout', message, details);
}

function reasonOf(cause: unknown): string {
  // When every address of a host refuses, Node gives an AggregateError with a code and no message.
  const { message, code } = (cause ?? {}) as Partial<NodeJS.ErrnoException>;
  if (code === 'ERR_SSL_WRONG_VERSION_NUMBER')
    return 'it does not answer in TLS, so its URL may need http:// for https://';
  return message?.trim() || code || 'unknown failure';
}
