import { parseQuery, RULE_NAMES } from '../../aql';
import { forbidden } from '../../auth/rights';
import { ArangoError, ErrorNum } from '../../errors';
import type { Database } from '../../storage';
import { route, success, type Reply, type Request, type Route } from '../route';
import { prepare, readQuerySpec } from '../state/running-query';
import { inTransaction } from '../transactional';

async function explain(request: Request): Promise<Reply> {
  const spec = readQuerySpec(request);
  const prepared = prepare(request, spec);
  const read = Object.values(prepared.collections).flat();
  const explanation = await inTransaction(request, { read }, (transaction) => prepared.explain(transaction));
  if (spec.settings.allPlans !== true) return success(explanation);
  const { plan = null, cacheable, ...rest } = explanation;
  return success({ plans: [plan], ...rest });
}

/** The request's database, or with `all=true` every one. */
function databasesOf(request: Request): Database[] {
  if (!request.flag('all')) return [request.database];
  if (request.database.name !== '_system' || !request.rights.isAdministrator) {
    throw forbidden('only an administrator, in the _system database, can ask for all databases');
  }
  return request.services.engine.databases;
}

function listing(kind: 'current' | 'slow'): Route['handle'] {
  return (request) => ({
    status: 200,
    body: databasesOf(request).flatMap((database) => request.services.queries[kind](database)),
  });
}

function clearSlow(request: Request): Reply {
  for (const database of databasesOf(request)) request.services.queries.clearSlow(database);
  return success();
}

function kill(request: Request): Reply {
  const running = databasesOf(request).flatMap((database) => request.services.queries.running(database));
  const query = running.find(({ id }) => id === request.param('id'));
  if (!query) throw new ArangoError(ErrorNum.QUERY_NOT_FOUND, 'query ID not found');
  query.kill();
  return success();
}

function listRules(): Reply {
  const flags = {
    hidden: false,
    clusterOnly: false,
    canBeDisabled: true,
    canCreateAdditionalPlans: false,
    disabledByDefault: false,
    enterpriseOnly: false,
  };
  return { status: 200, body: RULE_NAMES.map((name) => ({ name, flags })) };
}

export const queryRoutes: Route[] = [
  route('POST', '/_api/explain', explain),
  route('POST', '/_api/query', (request) => success(parseQuery(readQuerySpec(request).text))),
  route('GET', '/_api/query/current', listing('current')),
  route('GET', '/_api/query/slow', listing('slow')),
  route('DELETE', '/_api/query/slow', clearSlow),
  route('DELETE', '/_api/query/:id', kill),
  route('GET', '/_api/query/properties', ({ services, database }) => success(services.queries.configure(database))),
  route('PUT', '/_api/query/properties', (request) =>
    success(request.services.queries.configure(request.database, request.object())),
  ),
  route('GET', '/_api/query/rules', listRules),
];
