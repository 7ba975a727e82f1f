import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import { segment } from '../connection/paths';
import { requireRecord, requireText, wrongArgument } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';
import { AdminApi, type CreateOptions, type DropOptions } from './admin-api';

export type AccessLevel = 'rw' | 'ro' | 'none';

export interface UserSettings {
  password?: string;
  /** An inactive user cannot log in. */
  active?: boolean;
  /** Any data of your own. */
  extra?: Record<string, unknown>;
}

export interface UserInfo {
  username: string;
  active: boolean;
  extra: Record<string, unknown>;
}

/** A database, or one of its collections. The name `*` stands for all that have no grant of their own. */
export interface GrantTarget {
  database: string;
  collection?: string;
}

type Described = Omit<UserInfo, 'username'> & { user: string };

const LEVELS: unknown[] = ['rw', 'ro', 'none'];

function toInfo({ user, active, extra }: Described): UserInfo {
  return { username: user, active, extra };
}

/** A user as the server takes it. It would read a missing password as an empty one, so that must be spelled out. */
export function userBody(settings: UserSettings, needsPassword: boolean): object {
  requireRecord(settings, 'The settings of a user');
  const { password, active, extra } = settings;
  if (typeof password !== 'string' && (needsPassword || password !== undefined)) {
    throw wrongArgument('The password of a user', 'a string', password);
  }
  return { passwd: password, active, extra };
}

function pathOf(username: string, target?: GrantTarget): string {
  const user = `/_api/user/${segment(username, 'The name of a user')}`;
  if (!target) return user;
  const database = `${user}/database/${segment(target.database, 'The database of a grant')}`;
  return target.collection === undefined ? database : `${database}/${segment(target.collection, 'A collection')}`;
}

function grantPath(username: string, target: GrantTarget): string {
  requireRecord(target, 'The target of a grant, such as { database },');
  return pathOf(username, target);
}

/** The users of the deployment and their rights. Most calls need write access to `_system`. */
export class Users {
  readonly #api: AdminApi;

  /** @internal */
  constructor(channel: Channel) {
    this.#api = new AdminApi(channel);
  }

  async list(options?: CallOptions): Promise<UserInfo[]> {
    return (await this.#api.read<{ result: Described[] }>('/_api/user', options)).result.map(toInfo);
  }

  async get(username: string, options?: CallOptions): Promise<UserInfo | null> {
    const described = await this.#api.find<Described>(pathOf(username), options);
    return described && toInfo(described);
  }

  async exists(username: string, options?: CallOptions): Promise<boolean> {
    return (await this.get(username, options)) !== null;
  }

  /** A new user has no rights until they are granted. */
  async create(username: string, options: UserSettings & { password: string } & CreateOptions): Promise<UserInfo> {
    const body = { ...userBody(options, true), user: requireText(username, 'The name of a user') };
    const created = await this.#api.create<Described>('/_api/user', body, options);
    return toInfo(created ?? (await this.#api.read(pathOf(username), options)));
  }

  /** Changes the given settings, and keeps the others. */
  async update(username: string, settings: UserSettings, options?: CallOptions): Promise<UserInfo> {
    return toInfo(await this.#api.write('PATCH', pathOf(username), userBody(settings, false), options));
  }

  /** Resets the settings that are left out. */
  async replace(
    username: string,
    settings: UserSettings & { password: string },
    options?: CallOptions,
  ): Promise<UserInfo> {
    return toInfo(await this.#api.write('PUT', pathOf(username), userBody(settings, true), options));
  }

  async drop(username: string, options: DropOptions = {}): Promise<boolean> {
    return this.#api.drop(pathOf(username), options);
  }

  /** @example await db.users.grant('ada', { database: 'shop', collection: 'orders' }, 'ro'); */
  async grant(username: string, target: GrantTarget, level: AccessLevel, options?: CallOptions): Promise<void> {
    if (!LEVELS.includes(level)) throw new DriverError('invalid_argument', 'The level must be "rw", "ro" or "none".');
    await this.#api.write('PUT', grantPath(username, target), { grant: level }, options);
  }

  /** Removes a grant, so that the one for `*` applies again. To shut a user out, grant `none`. */
  async revoke(username: string, target: GrantTarget, options?: CallOptions): Promise<void> {
    await this.#api.write('DELETE', grantPath(username, target), undefined, options);
  }

  /** The level that is in effect. */
  async access(username: string, target: GrantTarget, options?: CallOptions): Promise<AccessLevel> {
    return (await this.#api.read<{ result: AccessLevel }>(grantPath(username, target), options)).result;
  }

  /** The databases that a user may access, with the level for each. */
  async databases(username: string, options?: CallOptions): Promise<Record<string, AccessLevel>> {
    const path = `${pathOf(username)}/database`;
    return (await this.#api.read<{ result: Record<string, AccessLevel> }>(path, options)).result;
  }
}
