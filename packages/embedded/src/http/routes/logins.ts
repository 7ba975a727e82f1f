import { randomBytes } from 'node:crypto';
import { digest } from '../../auth/digest';
import type { AccessToken, User } from '../../auth/user';
import { ArangoError, badParameter, ErrorNum } from '../../errors';
import { option } from '../../storage';
import type { ValueObject } from '../../values';
import type { Reply, Request, Route } from '../route';
import { accountRoute } from './users';

function logIn(request: Request): Reply {
  const { accounts } = request.services;
  const name = option(request.json(), 'username', 'string') ?? '';
  const password = option(request.json(), 'password', 'string');
  if (password === undefined) throw new ArangoError(ErrorNum.HTTP_BAD_PARAMETER, "the attribute 'password' is missing");
  const userName = accounts.enforced ? accounts.logIn(name, password)?.name : name;
  if (userName === undefined) throw new ArangoError(ErrorNum.HTTP_UNAUTHORIZED, 'Wrong credentials');
  return { status: 200, body: { jwt: accounts.jwt.issue(userName) } };
}

function describe({ id, name, fingerprint, createdAt, validUntil }: AccessToken): ValueObject {
  const active = validUntil * 1000 > Date.now();
  return { id, name, fingerprint, active, created_at: createdAt, valid_until: validUntil };
}

function createToken(request: Request, user: User): Reply {
  const name = option(request.object(), 'name', 'string');
  const validUntil = option(request.object(), 'valid_until', 'number');
  if (!name || validUntil === undefined) throw badParameter('an access token needs a name and valid_until');
  if (user.tokens.some((held) => held.name === name)) {
    throw new ArangoError(ErrorNum.DUPLICATE_NAME, `duplicate name: the user already has a token named ${name}`);
  }
  const token = `v1.${randomBytes(32).toString('hex')}`;
  const stored = {
    id: request.services.engine.clock.tick(),
    name,
    digest: digest(token),
    fingerprint: `v1...${token.slice(-6)}`,
    createdAt: Math.floor(Date.now() / 1000),
    validUntil,
  };
  user.tokens = [...user.tokens, stored];
  return { status: 200, body: { ...describe(stored), token } };
}

function removeToken(request: Request, user: User): Reply {
  user.tokens = user.tokens.filter(({ id }) => String(id) !== request.param('id'));
  return { status: 200 };
}

export const loginRoutes: Route[] = [
  { method: 'POST', path: '/_open/auth', openTo: 'anyone', handle: logIn },
  accountRoute('GET', '/_api/token/:user', (_request, user) => ({
    status: 200,
    body: { tokens: user.tokens.map(describe) },
  })),
  accountRoute('POST', '/_api/token/:user', createToken),
  accountRoute('DELETE', '/_api/token/:user/:id', removeToken),
];
