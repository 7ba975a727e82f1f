import { ArangoEctoError, didYouMean } from 'arango-ecto/errors';

/**
 * What goes wrong with a request.
 * - `reset-before`, `hang-before`: the server never sees it; the socket is reset, or stays silent.
 * - `reset-after`, `hang-after`: the server runs it, and the reply is lost.
 * - `cut-body`: the server runs it, and half of the reply arrives.
 * - `gateway-error`: an HTML page with the status 502.
 * - `election`, `maintenance`, `overload`, `expired-token`: the refusal that ArangoDB gives in that state.
 * - `follower`: a redirect to the leader. Dirty reads are served.
 * - `delay`: the server gets it late.
 * - `reply`: any answer, instead of the server's or (with `afterRunning`) after it has run the request.
 */
export type Fault =
  | (typeof NAMED_FAULTS)[number]
  | { type: 'follower'; leader: string }
  | { type: 'delay'; milliseconds: number }
  | { type: 'reply'; status: number; body?: unknown; headers?: Record<string, string>; afterRunning?: boolean };

const NAMED_FAULTS = [
  'reset-before',
  'reset-after',
  'hang-before',
  'hang-after',
  'cut-body',
  'gateway-error',
  'election',
  'maintenance',
  'overload',
  'expired-token',
] as const;

const FAULT_TYPES = ['follower', 'delay', 'reply'];

/** A request as the proxy saw it. */
export interface ProxiedRequest {
  method: string;
  /** With its query string. */
  path: string;
  headers: Readonly<Record<string, string | string[] | undefined>>;
  body: string;
  /** What the proxy did to it. */
  fault?: Fault;
}

/** A whole HTTP reply. */
export interface Answer {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: Buffer;
}

export const AVAILABILITY_PATH = '/_admin/server/availability';

export function checkFault(fault: Fault): void {
  const [name, known] = typeof fault === 'string' ? [fault, NAMED_FAULTS] : [String(fault?.type), FAULT_TYPES];
  if ((known as readonly string[]).includes(name)) return;
  const hint = FAULT_TYPES.includes(name) ? `Write it as { type: '${name}', … }.` : didYouMean(name, known);
  throw new ArangoEctoError('invalid_argument', `The proxy cannot inject the fault ${JSON.stringify(name)}. ${hint}`);
}

/** The answer that a fault gives in the server's place, if it gives one. */
export function answerFor(fault: Fault, request: ProxiedRequest): Answer | undefined {
  if (typeof fault !== 'string') {
    if (fault.type === 'reply') return answer(fault.status, fault.body ?? '', fault.headers);
    return fault.type === 'follower' ? followerAnswer(fault.leader, request) : undefined;
  }
  switch (fault) {
    case 'gateway-error':
      return answer(502, '<html><body><h1>502 Bad Gateway</h1></body></html>');
    case 'election':
      return refusal(503, 1495, 'leadership challenge is ongoing', { 'x-arango-endpoint': '' });
    case 'maintenance':
      return refusal(503, 503, 'service unavailable due to startup or maintenance mode');
    case 'overload':
      return refusal(503, 21003, 'named queue is full');
    case 'expired-token':
      return refusal(401, 11, 'not authorized to execute this request');
    default:
      return undefined;
  }
}

function followerAnswer(leader: string, { path, headers }: ProxiedRequest): Answer | undefined {
  if (path.endsWith(AVAILABILITY_PATH)) return refusal(503, 503, 'service unavailable');
  if (path.endsWith('/_admin/server/mode')) return answer(200, { error: false, code: 200, mode: 'readonly' });
  if (headers['x-arango-allow-dirty-read'] === 'true') return undefined;
  // Servers name one another in ArangoDB's own schemes.
  const endpoint = leader.replace(/^http:/, 'tcp:').replace(/^https:/, 'ssl:');
  return refusal(503, 1496, 'not a leader', { 'x-arango-endpoint': endpoint });
}

function refusal(code: number, errorNum: number, errorMessage: string, headers?: Record<string, string>): Answer {
  return answer(code, { error: true, code, errorNum, errorMessage }, headers);
}

function answer(status: number, body: unknown, headers?: Record<string, string>): Answer {
  const [type, text] = typeof body === 'string' ? ['text/html', body] : ['application/json', JSON.stringify(body)];
  return { status, headers: { 'content-type': type, ...headers }, body: Buffer.from(text) };
}
