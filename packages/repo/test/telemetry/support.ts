import { AsyncLocalStorage } from 'node:async_hooks';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { Repo } from 'arango-ecto';
import { startEmbedded } from 'arango-ecto/embedded';
import { startFaultProxy } from '../../../testing/src/fault-proxy';

export const PASSWORD = 'SECRET-root-password';

/** An engine behind a fault proxy for each test, and repos on it. */
export function useServer(schemas) {
  const repos = [];
  const server = {
    engine: undefined,
    proxy: undefined,
    repo: undefined,
    open(options = {}) {
      const auth = { username: 'root', password: PASSWORD };
      repos.push(new Repo({ endpoints: server.proxy.url, database: '_system', auth, schemas, ...options }));
      return repos.at(-1);
    },
  };
  beforeEach(async () => {
    server.engine = await startEmbedded({ requireWith: true, rootPassword: PASSWORD });
    server.proxy = await startFaultProxy(server.engine.url);
    await server.open({ mode: 'dynamic' }).transaction(() => undefined);
    server.repo = server.open();
  });
  afterEach(async () => {
    await Promise.all(repos.splice(0).map((repo) => repo.close()));
    await server.proxy.close();
    await server.engine.close();
  });
  return server;
}

/** Gives a function that keeps a subscription until the end of the test. */
export function useSubscriptions() {
  const running = [];
  afterEach(() => running.splice(0).forEach((subscription) => subscription.stop()));
  return (subscription) => void running.push(subscription);
}

/** The OpenTelemetry SDK, with a context that follows async calls as it does in an application. */
export function useTracing() {
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const storage = new AsyncLocalStorage();
  const manager = {
    active: () => storage.getStore() ?? ROOT_CONTEXT,
    with: (active, work, self, ...args) => storage.run(active, () => work.apply(self, args)),
    disable: () => storage.disable(),
  };
  beforeAll(() => void context.setGlobalContextManager(manager));
  afterEach(() => exporter.reset());
  afterAll(() => context.disable());
  return {
    provider,
    spans: () => exporter.getFinishedSpans(),
    inSpan: (name, work) =>
      provider.getTracer('test').startActiveSpan(name, async (span) => {
        try {
          return await work();
        } finally {
          span.end();
        }
      }),
  };
}
