import { ArangoEctoError, brandError } from 'arango-ecto/errors';

/** The stable name of each failure that the test kit itself reports. */
export type TestingErrorCode = 'missing_peer' | 'docker_unavailable' | 'container_failed' | 'unexpected_queries';

/** A server that could not be started, or an assertion about queries that does not hold. */
export class TestingError extends ArangoEctoError<TestingErrorCode> {
  static {
    brandError(this, 'TestingError');
  }
}
