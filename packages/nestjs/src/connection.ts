import type { OnApplicationShutdown, OnModuleInit } from '@nestjs/common';
import type { ModuleRef } from '@nestjs/core';
import { ArangoEctoError, Repo, type RepoOptions } from 'arango-ecto';

/** Owns a repo. It is a provider of its own so that a repo which a test puts in that one's place is left open. */
export class Connection implements OnModuleInit, OnApplicationShutdown {
  readonly repo: Repo;
  readonly #name: string | undefined;
  readonly #modules: ModuleRef;

  constructor(name: string | undefined, options: RepoOptions, modules: ModuleRef) {
    this.repo = new Repo(options);
    this.#name = name;
    this.#modules = modules;
  }

  /** Nest would let one of two connections with the same name win in silence. */
  onModuleInit(): void {
    const connections = this.#modules.get(Connection, { strict: false, each: true });
    if (connections.every((other) => other === this || other.#name !== this.#name)) return;
    const subject = this.#name === undefined ? 'The default connection' : `The connection "${this.#name}"`;
    throw new ArangoEctoError(
      'duplicate_connection',
      `${subject} is registered twice. ArangoEctoModule is global: import it once, or give each connection a name.`,
    );
  }

  /** The last hook, after the HTTP server has drained and other providers have had their last word. */
  onApplicationShutdown(): Promise<void> {
    return this.repo.close();
  }
}
