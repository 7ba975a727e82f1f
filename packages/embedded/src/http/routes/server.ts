import { forbidden } from '../../auth/rights';
import { badParameter } from '../../errors';
import { choice } from '../../storage';
import { SERVER_VERSION } from '../../version';
import { route, success, type Reply, type Request, type Route } from '../route';

const IDENTITY = { server: 'arango', license: 'community', version: SERVER_VERSION };

function modeOf({ services }: Request): string {
  return services.engine.readOnly ? 'readonly' : 'default';
}

function version(request: Request): Reply {
  const details = request.flag('details') && {
    details: { 'server-version': SERVER_VERSION, mode: 'server', role: 'SINGLE' },
  };
  const api = { apiVersions: ['v0'], deprecatedApiVersions: [], requestedApiVersion: 'v0' };
  return { status: 200, body: { ...IDENTITY, ...api, ...details } };
}

function status({ services }: Request): Reply {
  const { readOnly } = services.engine;
  const progress = { phase: 'in wait', feature: '', recoveryTick: 0 };
  const serverInfo = { progress, role: 'SINGLE', readOnly, writeOpsEnabled: !readOnly, maintenance: false };
  const runtime = { mode: 'server', operationMode: 'server', foxxApi: false, host: 'embedded', pid: process.pid };
  return { status: 200, body: { ...IDENTITY, ...runtime, serverInfo } };
}

function setMode(request: Request): Reply {
  if (!request.rights.isAdministrator) throw forbidden('only an administrator can change the mode');
  const mode = choice(request.object(), 'mode', ['default', 'readonly']);
  if (!mode) throw badParameter("the attribute 'mode' is missing");
  request.services.engine.readOnly = mode === 'readonly';
  return success({ mode });
}

function mode(request: Request): Reply {
  return success({ mode: modeOf(request) });
}

/** Health checks often ask these with `HEAD`, and a 3.12 server does not look at the method. */
function anyMethod(path: string, handle: Route['handle']): Route[] {
  return (['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const).map((method) => route(method, path, handle));
}

export const serverRoutes: Route[] = [
  ...anyMethod('/_api/version', version),
  ...anyMethod('/_admin/version', version),
  route('GET', '/_api/engine', () => ({ status: 200, body: { name: 'rocksdb' } })),
  ...anyMethod('/_admin/status', status),
  ...anyMethod('/_admin/time', () => success({ time: Date.now() / 1000 })),
  route('GET', '/_admin/server/role', (request) => success({ role: 'SINGLE', mode: modeOf(request) })),
  route('GET', '/_admin/server/mode', mode),
  route('PUT', '/_admin/server/mode', setMode),
  { method: 'GET', path: '/_admin/server/availability', openTo: 'anyone', handle: mode },
];
