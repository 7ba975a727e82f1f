import { ROOT } from '../../auth/accounts';
import { forbidden } from '../../auth/rights';
import { GRANTS, type Grant, type User } from '../../auth/user';
import { badParameter } from '../../errors';
import { choice, option } from '../../storage';
import type { Value, ValueObject } from '../../values';
import { route, success, type Method, type Reply, type Request, type Route } from '../route';

interface Profile {
  readonly passwd?: string;
  readonly active?: boolean;
  readonly extra?: ValueObject;
}

export function readProfile(body: Value): Profile {
  return {
    passwd: option(body, 'passwd', 'string'),
    active: option(body, 'active', 'boolean'),
    extra: option(body, 'extra', 'object'),
  };
}

/** Sets what the profile gives, and leaves the rest. */
export function applyProfile(user: User, { passwd, active = user.active, extra = user.extra }: Profile): User {
  if (passwd !== undefined) user.setPassword(passwd);
  return Object.assign(user, { active, extra });
}

function describe({ name, active, extra }: User): ValueObject {
  return { user: name, active, extra };
}

function requireAdministrator({ rights, services }: Request): void {
  rights.requireAdministration(services.engine.system);
}

/** A route on the account `:user`, open to that user and to administrators whatever their rights to the database. */
export function accountRoute(method: Method, path: string, handle: (request: Request, user: User) => Reply): Route {
  return {
    method,
    path,
    openTo: 'users',
    handle(request) {
      const { rights, services } = request;
      const name = request.param('user');
      if (!rights.isAdministrator && rights.userName !== name) throw forbidden('this is the account of another user');
      if (method !== 'GET' && services.engine.readOnly) throw forbidden('the server is in read-only mode');
      return handle(request, services.accounts.user(name));
    },
  };
}

function list({ rights, services }: Request): Reply {
  const visible = services.accounts.users.filter((user) => rights.isAdministrator || user === rights.user);
  return success({ result: visible.map(describe) });
}

function create(request: Request): Reply {
  requireAdministrator(request);
  const body = request.object();
  const profile = readProfile(body);
  const user = request.services.accounts.create(option(body, 'user', 'string') ?? '');
  return success(describe(applyProfile(user, profile)), 201);
}

function replace(request: Request, user: User): Reply {
  const { passwd = '', active = true, extra = {} } = readProfile(request.object());
  return success(describe(applyProfile(user, { passwd, active, extra })));
}

function update(request: Request, user: User): Reply {
  return success(describe(applyProfile(user, readProfile(request.object()))));
}

function remove(request: Request, user: User): Reply {
  requireAdministrator(request);
  if (user.name === ROOT) throw forbidden('the user root cannot be removed');
  request.services.accounts.remove(user);
  return success({}, 202);
}

function configuredLevels({ services }: Request, user: User): ValueObject {
  const entries = services.engine.databases.map(({ name, collections }) => {
    const grants = user.grants.get(name);
    const names = [...collections.map((collection) => collection.name), '*'];
    const levels = names.map((collection) => [collection, grants?.collections.get(collection) ?? 'undefined']);
    return [name, { permission: grants?.level ?? 'undefined', collections: Object.fromEntries(levels) }];
  });
  return { ...Object.fromEntries(entries), '*': { permission: user.grants.get('*')?.level ?? 'none' } };
}

function listLevels(request: Request, user: User): Reply {
  if (request.flag('full')) return success({ result: configuredLevels(request, user) });
  const levels = request.services.engine.databases.map(({ name }) => [name, user.databaseLevel(name)]);
  return success({ result: Object.fromEntries(levels.filter(([, level]) => level !== 'none')) });
}

function getLevel(request: Request, user: User): Reply {
  const [database, collection] = [request.param('database'), request.param('collection')];
  return success({ result: collection ? user.collectionLevel(database, collection) : user.databaseLevel(database) });
}

/** Returns the name of what the level now applies to. */
function changeLevel(request: Request, user: User, level: Grant | undefined): string {
  requireAdministrator(request);
  const database = request.param('database');
  const collection = request.param('collection') || undefined;
  if (collection?.startsWith('_')) throw badParameter('cannot set rights for system collections');
  if (collection && database !== '*') {
    const holder = request.services.engine.database(database);
    if (collection !== '*') holder.collection(collection);
  }
  if (user.name === ROOT && database === '_system' && (collection ?? '*') === '*' && level !== 'rw') {
    throw forbidden('the access level of root to _system cannot be lowered');
  }
  user.grant(database, collection, level);
  return collection ? `${database}/${collection}` : database;
}

function setLevel(request: Request, user: User): Reply {
  const level = choice(request.object(), 'grant', GRANTS);
  if (!level) throw badParameter("the attribute 'grant' is missing");
  return success({ [changeLevel(request, user, level)]: level });
}

function clearLevel(request: Request, user: User): Reply {
  changeLevel(request, user, undefined);
  return success({}, 202);
}

const USER = '/_api/user/:user';

export const userRoutes: Route[] = [
  route('GET', '/_api/user', list),
  route('POST', '/_api/user', create),
  accountRoute('GET', USER, (_request, user) => success(describe(user))),
  accountRoute('PUT', USER, replace),
  accountRoute('PATCH', USER, update),
  accountRoute('DELETE', USER, remove),
  accountRoute('GET', `${USER}/database`, listLevels),
  ...[`${USER}/database/:database`, `${USER}/database/:database/:collection`].flatMap((path) => [
    accountRoute('GET', path, getLevel),
    accountRoute('PUT', path, setLevel),
    accountRoute('DELETE', path, clearLevel),
  ]),
];
