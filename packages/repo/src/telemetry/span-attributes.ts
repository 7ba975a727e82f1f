// A call in the words of OpenTelemetry's semantic conventions for database clients.
import { DriverError } from 'arango-ecto/driver';
import type { QueryEvent } from '../session/events';
import { errorType, showValue } from './format';

type Attributes = Record<string, string | number | undefined>;

export function spanName({ operation, collection, database }: QueryEvent): string {
  return `${operation} ${collection ?? database}`;
}

function serverAttributes(endpoint: string | undefined): Attributes {
  if (endpoint === undefined) return {};
  const { protocol, hostname, port, pathname } = new URL(endpoint);
  if (protocol.endsWith('+unix:')) return { 'server.address': pathname };
  return {
    'server.address': hostname.replace(/^\[|\]$/g, ''),
    'server.port': Number(port || (protocol === 'https:' ? 443 : 80)),
  };
}

function errorAttributes(error: unknown): Attributes {
  if (error === undefined) return {};
  const { errorNum, endpoint }: Partial<DriverError> = error instanceof DriverError ? error : {};
  return {
    'error.type': errorType(error),
    'db.response.status_code': errorNum?.toString(),
    ...serverAttributes(endpoint),
  };
}

function parameterAttributes({ bindVars = {} }: QueryEvent): Attributes {
  return Object.fromEntries(
    Object.entries(bindVars).map(([name, value]) => [`db.query.parameter.${name}`, showValue(value)]),
  );
}

export function spanAttributes(event: QueryEvent, shown: { queryText: boolean; bindVars: boolean }): Attributes {
  const { operation, database, collection, query, rowCount, error } = event;
  return {
    'db.system.name': 'arangodb',
    'db.namespace': database,
    'db.collection.name': collection,
    'db.operation.name': operation,
    'db.query.text': shown.queryText ? query : undefined,
    'db.response.returned_rows': operation === 'query' || operation === 'get' ? rowCount : undefined,
    ...(shown.bindVars && parameterAttributes(event)),
    ...errorAttributes(error),
  };
}
