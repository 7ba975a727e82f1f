import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import { isNotFound } from '../errors/driver-error';
import type { HttpMethod } from '../transport/transport';

/** Creating or dropping a resource can be made repeatable. */
export interface CreateOptions extends CallOptions {
  /** Does nothing if the name is taken. The existing resource is not compared or changed. */
  ifNotExists?: boolean;
}

export interface DropOptions extends CallOptions {
  /** Gives false instead of an error if there is no such resource. */
  ifExists?: boolean;
}

/** The calls that every administrative resource is made of. Replies come without their `error` and `code`. */
export class AdminApi {
  readonly #channel: Channel;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  read<Body>(path: string, options: CallOptions | undefined): Promise<Body> {
    return this.#send('read', 'GET', path, undefined, options);
  }

  /** Null if the resource is missing. A missing database stays an error. */
  find<Body>(path: string, options: CallOptions | undefined): Promise<Body | null> {
    return this.read<Body>(path, options).catch((error: unknown) => {
      if (isMissingResource(error)) return null;
      throw error;
    });
  }

  write<Body>(method: HttpMethod, path: string, body: unknown, options: CallOptions | undefined): Promise<Body> {
    return this.#send('write', method, path, body, options);
  }

  /** Null if `ifNotExists` is set and the name was taken. */
  create<Body>(path: string, body: unknown, options: CreateOptions): Promise<Body | null> {
    return this.write<Body>('POST', path, body, options).catch((error: { code?: unknown }) => {
      if (options.ifNotExists && error.code === 'already_exists') return null;
      throw error;
    });
  }

  async drop(path: string, options: DropOptions, isMissing = isMissingResource): Promise<boolean> {
    try {
      await this.write('DELETE', path, undefined, options);
      return true;
    } catch (error) {
      if (options.ifExists && isMissing(error)) return false;
      throw error;
    }
  }

  async #send<Body>(
    kind: 'read' | 'write',
    method: HttpMethod,
    path: string,
    body: unknown,
    options: CallOptions | undefined,
  ): Promise<Body> {
    const reply = await this.#channel.send<Record<string, unknown>>({ kind, method, path, body, options });
    const { error, code, ...content } = reply.body;
    return content as Body;
  }
}

function isMissingResource(error: unknown): boolean {
  return isNotFound(error) && error.code !== 'database_not_found';
}

/** Parts what is for the driver from what is for the server. */
export function splitOptions<Options extends CreateOptions>(
  options: Options,
): [own: CreateOptions, properties: Omit<Options, keyof CreateOptions>] {
  const { signal, timeout, ifNotExists, ...properties } = options;
  return [{ signal, timeout, ifNotExists }, properties];
}
