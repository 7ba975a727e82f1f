export type { ContainerOptions } from './database/container';
export { createTestDatabase, type TestDatabase, type TestDatabaseOptions } from './database/test-database';
export { startTestServer, type TestServer, type TestServerOptions } from './database/test-server';
export { TestingError, type TestingErrorCode } from './errors';
export { defineFactory, type Factory, type FactoryValues } from './factory';
export { type Fault, type FaultProxy, type FaultRule, type ProxiedRequest, startFaultProxy } from './fault-proxy';
export { assertQueries, captureQueries, type CaptureOptions, type QueryExpectation } from './queries';
export { createSandbox, type Sandbox, type SandboxOptions } from './sandbox';
