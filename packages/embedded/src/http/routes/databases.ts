import { checkUserName } from '../../auth/accounts';
import { ArangoError, ErrorNum } from '../../errors';
import { option } from '../../storage';
import { getAttribute } from '../../values';
import { route, success, type Reply, type Request, type Route } from '../route';
import { applyProfile, readProfile } from './users';

function requireSystemDatabase({ database }: Request): void {
  if (database.name === '_system') return;
  throw new ArangoError(ErrorNum.USE_SYSTEM_DATABASE, 'operation only allowed in system database');
}

function requireAdministration(request: Request): void {
  requireSystemDatabase(request);
  request.rights.requireAdministration(request.database);
}

function names({ services }: Request): string[] {
  return services.engine.databases.map(({ name }) => name).sort();
}

function listAll(request: Request): Reply {
  requireSystemDatabase(request);
  return success({ result: names(request) });
}

function listAccessible(request: Request): Reply {
  return success({ result: names(request).filter((name) => request.rights.onDatabase(name) !== 'none') });
}

function current({ database: { id, name } }: Request): Reply {
  return success({ result: { id, name, isSystem: name === '_system', path: 'none' } });
}

function create(request: Request): Reply {
  requireAdministration(request);
  const { accounts, engine } = request.services;
  const body = request.object();
  const owners = (option(body, 'users', 'array') ?? []).map((entry) => {
    const name = option(entry, 'username', 'string') ?? option(entry, 'user', 'string') ?? '';
    checkUserName(name);
    return { name, profile: readProfile(entry) };
  });
  const database = engine.createDatabase(getAttribute(body, 'name'));
  for (const { name, profile } of owners) {
    (accounts.find(name) ?? applyProfile(accounts.create(name), profile)).grantAll(database.name);
  }
  request.rights.user?.grantAll(database.name);
  return success({ result: true }, 201);
}

function drop(request: Request): Reply {
  requireAdministration(request);
  const { services } = request;
  const database = services.engine.database(request.param('name'));
  services.engine.dropDatabase(database.name);
  services.evict(database);
  for (const user of services.accounts.users) user.grants.delete(database.name);
  return success({ result: true });
}

export const databaseRoutes: Route[] = [
  route('GET', '/_api/database', listAll),
  route('POST', '/_api/database', create),
  route('GET', '/_api/database/current', current),
  route('GET', '/_api/database/user', listAccessible),
  route('DELETE', '/_api/database/:name', drop),
];
