import type * as OpenTelemetry from '@opentelemetry/api';
import { ArangoEctoError } from 'arango-ecto/errors';
import { listen, messageOf, type Subscription } from './channels';
import { checkOptions, FLAG } from './options';
import { spanAttributes, spanName } from './span-attributes';

/** The options of `traceQueries`. */
export interface TraceOptions {
  /** An OpenTelemetry `TracerProvider`. The global one by default. */
  tracerProvider?: { getTracer(name: string): object };
  /** Record nothing for a call that is made outside any span. */
  requireParent?: boolean;
  /** False leaves out the AQL. */
  queryText?: boolean;
  /** True adds the bind values, but for those of `redact` fields. */
  bindVars?: boolean;
}

function loadApi(): typeof OpenTelemetry {
  try {
    return require('@opentelemetry/api') as typeof OpenTelemetry;
  } catch (cause) {
    if ((cause as { code?: string }).code !== 'MODULE_NOT_FOUND') throw cause;
    const message = 'traceQueries needs an optional peer that is not installed. Run `npm install @opentelemetry/api`.';
    throw new ArangoEctoError('missing_peer', message, { cause });
  }
}

export function startTracing(options: TraceOptions): Subscription {
  checkOptions('traceQueries', options, {
    tracerProvider: [
      'a TracerProvider',
      (it) => typeof (it as TraceOptions['tracerProvider'])?.getTracer === 'function',
    ],
    requireParent: FLAG,
    queryText: FLAG,
    bindVars: FLAG,
  });
  const { trace, SpanKind, SpanStatusCode } = loadApi();
  const { tracerProvider = trace, requireParent = false, queryText = true, bindVars = false } = options;
  const tracer = tracerProvider.getTracer('arango-ecto') as OpenTelemetry.Tracer;

  // An event is published in the async context of its call, so the active span is the caller's.
  return listen('traceQueries', {
    query(event) {
      if (requireParent && !trace.getActiveSpan()) return;
      const { startTime, duration, error } = event;
      const attributes = spanAttributes(event, { queryText, bindVars });
      const span = tracer.startSpan(spanName(event), { kind: SpanKind.CLIENT, startTime, attributes });
      if (error !== undefined) span.setStatus({ code: SpanStatusCode.ERROR, message: messageOf(error) });
      span.end(startTime + duration);
    },
    retry: (message) => trace.getActiveSpan()?.addEvent('arango-ecto.retry', { ...message }),
    failover: (message) => trace.getActiveSpan()?.addEvent('arango-ecto.failover', { ...message }),
  });
}
