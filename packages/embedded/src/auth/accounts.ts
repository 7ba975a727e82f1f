import { ArangoError, ErrorNum } from '../errors';
import { JwtIssuer } from './jwt';
import { Rights } from './rights';
import { User } from './user';

export const ROOT = 'root';

/** The users of a server, and their logins. */
export class Accounts {
  /** Whether requests need a login. */
  readonly enforced: boolean;
  readonly jwt = new JwtIssuer();
  readonly #users = new Map<string, User>();

  constructor(rootPassword: string | undefined) {
    this.enforced = rootPassword !== undefined;
    const root = this.create(ROOT);
    root.setPassword(rootPassword ?? '');
    for (const database of ['*', '_system']) root.grantAll(database);
  }

  get users(): User[] {
    return [...this.#users.values()];
  }

  find(name: string): User | undefined {
    return this.#users.get(name);
  }

  /** Throws 1703 if there is none. */
  user(name: string): User {
    const user = this.find(name);
    if (!user) throw new ArangoError(ErrorNum.USER_NOT_FOUND, 'user not found');
    return user;
  }

  create(name: string): User {
    checkUserName(name);
    if (this.#users.has(name)) throw new ArangoError(ErrorNum.USER_DUPLICATE, 'duplicate user');
    const user = new User(name);
    this.#users.set(name, user);
    return user;
  }

  remove(user: User): void {
    this.#users.delete(user.name);
  }

  /** The active user with this password or access token. A token needs no name. */
  logIn(name: string, secret: string): User | undefined {
    const user = name === '' ? this.users.find((candidate) => candidate.hasToken(secret)) : this.find(name);
    return user?.active && (user.hasPassword(secret) || user.hasToken(secret)) ? user : undefined;
  }

  /** The rights that an `Authorization` header proves; undefined if it proves nothing. */
  authenticate(authorization = ''): Rights | undefined {
    if (!this.enforced) return new Rights();
    const [scheme = '', credentials = ''] = authorization.split(/ +/);
    let user: User | undefined;
    if (scheme.toLowerCase() === 'bearer') {
      user = this.find(this.jwt.verify(credentials) ?? '');
    } else if (scheme.toLowerCase() === 'basic') {
      const [name = '', ...secret] = Buffer.from(credentials, 'base64').toString().split(':');
      user = this.logIn(name, secret.join(':'));
    }
    return user?.active ? new Rights(user) : undefined;
  }
}

export function checkUserName(name: string): void {
  if (name === '' || name.startsWith(':role:')) throw new ArangoError(ErrorNum.USER_INVALID_NAME, 'invalid user name');
}
