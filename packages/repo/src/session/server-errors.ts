import { DriverError } from 'arango-ecto/driver';
import { wrapError } from 'arango-ecto/driver/internal';
import type { Scope } from './pool';

export const DECLARE_ADVICE = 'Add its class or its name to the option `write` of repo.transaction.';
export const MIGRATE_ADVICE =
  "A repo in static mode creates nothing: run `arango-ecto migrate`, or set mode: 'dynamic' while you develop.";

export function isMissingCollection(error: unknown): error is DriverError {
  return error instanceof DriverError && error.code === 'collection_not_found';
}

/** The same error, with the repo's advice in place of the driver's where the repo knows better. */
export function explainError(error: unknown, { database, provisioner }: Scope): unknown {
  if (!(error instanceof DriverError) || error.cause instanceof DriverError) return error;
  if (error.code === 'undeclared_collection') {
    const problem = `The transaction did not declare a collection that it writes (${error.serverMessage}).`;
    return wrapError(error.code, `${problem} ${DECLARE_ADVICE}`, error);
  }
  if (error.code !== 'collection_not_found') return error;
  const advice = provisioner
    ? 'Dynamic mode creates only what a class describes: check the name, or use its class in the query.'
    : MIGRATE_ADVICE;
  const problem = `The database ${database.name} lacks a collection or view (${error.serverMessage}).`;
  return wrapError(error.code, `${problem} ${advice}`, error);
}
