import type { CallOptions } from '../connection/api-request';
import { DatabaseChannel, type Channel } from '../connection/channel';
import { segment } from '../connection/paths';
import { requireRecord, requireText } from '../errors/arguments';
import { isNotFound, wrapError, type DriverError } from '../errors/driver-error';
import { AdminApi, splitOptions, type CreateOptions, type DropOptions } from './admin-api';
import { Analyzers } from './analyzers';
import { Collections } from './collections';
import { Graphs } from './graphs';
import { userBody, Users, type AccessLevel, type UserSettings } from './users';
import { Views } from './views';

/** Defaults for the collections of a database in a cluster. */
export interface DatabaseProperties {
  /** `single` keeps all its collections on one server. */
  sharding?: 'flexible' | 'single';
  replicationFactor?: number | 'satellite';
  writeConcern?: number;
}

export interface DatabaseInfo extends Omit<DatabaseProperties, 'sharding'> {
  id: string;
  name: string;
  isSystem: boolean;
  sharding?: string;
}

export interface CreateDatabaseOptions extends DatabaseProperties, CreateOptions {
  /** Users who get full access, and are created if they are missing. */
  users?: readonly (UserSettings & { username: string; password: string })[];
}

export interface TenantOptions extends DatabaseProperties, CallOptions {
  password: string;
  /** The name of the database by default. */
  username?: string;
  /** `rw` by default. */
  access?: Exclude<AccessLevel, 'none'>;
}

const PATH = '/_db/_system/_api/database';

/** The databases of the deployment. Listing all, creating and dropping need access to `_system`. */
export class Databases {
  readonly #channel: Channel;
  readonly #api: AdminApi;

  /** @internal */
  constructor(channel: Channel) {
    this.#channel = channel;
    this.#api = new AdminApi(channel);
  }

  async list(options?: CallOptions): Promise<string[]> {
    return (await this.#api.read<{ result: string[] }>(PATH, options)).result;
  }

  /** The databases that the logged-in user may access. */
  async accessible(options?: CallOptions): Promise<string[]> {
    return (await this.#api.read<{ result: string[] }>('/_api/database/user', options)).result;
  }

  /** The database, or null. A user without access to it gets `unauthorized`, whether it exists or not. */
  async get(name: string, options?: CallOptions): Promise<DatabaseInfo | null> {
    const path = `/_db/${segment(name, 'The name of a database')}/_api/database/current`;
    try {
      return (await this.#api.read<{ result: DatabaseInfo }>(path, options)).result;
    } catch (error) {
      if (isNotFound(error)) return null;
      throw error;
    }
  }

  async exists(name: string, options?: CallOptions): Promise<boolean> {
    return (await this.get(name, options)) !== null;
  }

  /** False if `ifNotExists` is set and it was there. Work in it through `db.withDatabase(name)`. */
  async create(name: string, options: CreateDatabaseOptions = {}): Promise<boolean> {
    const [own, { users, ...properties }] = splitOptions(options);
    const body = {
      name: requireText(name, 'The name of a database'),
      options: properties,
      users: users?.map((user) => ({ ...userBody(user, true), username: user.username })),
    };
    return (await this.#api.create(PATH, body, own)) !== null;
  }

  async drop(name: string, options: DropOptions = {}): Promise<boolean> {
    return this.#api.drop(`${PATH}/${segment(name, 'The name of a database')}`, options, isNotFound);
  }

  /** Drops every graph, view, collection and analyzer of a database. The database and its grants stay. */
  async clear(name: string, options?: CallOptions): Promise<void> {
    const channel = new DatabaseChannel(this.#channel.connection, requireText(name, 'The name of a database'));
    // In this order, since a graph protects its collections, and a view or an index its analyzers.
    for (const resource of [new Graphs(channel), new Views(channel), new Collections(channel)]) {
      for (const item of await resource.list(options)) await resource.drop(item.name, options);
    }
    const analyzers = new Analyzers(channel);
    for (const analyzer of await analyzers.list(options)) {
      if (analyzer.name.startsWith(`${name}::`)) await analyzers.drop(analyzer.name, options);
    }
  }

  /**
   * Creates a database together with a new user who can access nothing else. Neither may exist, so that one tenant
   * is never given another's data. If a step fails, the earlier ones are undone.
   *
   * @example await db.databases.createTenant('acme', { password });
   */
  async createTenant(name: string, options: TenantOptions): Promise<{ database: string; username: string }> {
    requireText(name, 'The name of a database');
    requireRecord(options, 'The options of a tenant');
    const [{ signal, timeout }, { password, username = name, access = 'rw', ...properties }] = splitOptions(options);
    const call = { signal, timeout };
    const users = new Users(this.#channel);
    const undo: [what: string, drop: () => Promise<unknown>][] = [];
    try {
      await users.create(username, { ...call, password: requireText(password, 'The password of a tenant') });
      undo.push([`the user ${username}`, () => users.drop(username)]);
      await this.create(name, { ...properties, ...call });
      undo.push([`the database ${name}`, () => this.drop(name)]);
      await users.grant(username, { database: name }, access, call);
      await users.grant(username, { database: name, collection: '*' }, access, call);
      return { database: name, username };
    } catch (caught) {
      const error = caught as DriverError;
      const leftOver: string[] = [];
      for (const [what, drop] of undo.reverse()) await drop().catch(() => leftOver.push(what));
      if (leftOver.length === 0) throw error;
      throw wrapError(error.code, `${error.message} Undoing failed too: drop ${leftOver.join(' and ')}.`, error);
    }
  }
}
