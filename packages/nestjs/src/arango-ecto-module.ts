import type { DynamicModule, Provider } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import type { RepoOptions } from 'arango-ecto';
import { Connection } from './connection';
import {
  type ArangoEctoAsyncOptions,
  type ArangoEctoModuleOptions,
  asyncOptionsProviders,
  invalidOptions,
  REPO_OPTIONS,
} from './options';
import { getRepoToken } from './tokens';

/**
 * Provides a `Repo` to every module of an application, and closes it at shutdown. Import it once for each connection.
 *
 * @example
 * @Module({ imports: [ArangoEctoModule.forRoot({ endpoints: 'http://localhost:8529', database: 'shop' })] })
 * class AppModule {}
 */
export class ArangoEctoModule {
  /** A connection whose options are known now. */
  static forRoot(options: ArangoEctoModuleOptions = {}): DynamicModule {
    if (typeof options !== 'object' || options === null) {
      throw invalidOptions('forRoot', "it takes the repo's options, as in { endpoints: 'http://localhost:8529' }.");
    }
    const { name, ...repoOptions } = options;
    // Nest prints and may serialise a module's metadata, and a closure keeps the password out of that.
    return connectionModule(name, [{ provide: REPO_OPTIONS, useFactory: () => repoOptions }]);
  }

  /**
   * A connection whose options come from other providers.
   *
   * @example
   * ArangoEctoModule.forRootAsync({
   *   inject: [ConfigService],
   *   useFactory: (config: ConfigService) => ({ endpoints: config.get('ARANGO_URL') }),
   * });
   */
  static forRootAsync(options: ArangoEctoAsyncOptions): DynamicModule {
    const providers = asyncOptionsProviders(options);
    return { ...connectionModule(options.name, providers), imports: options.imports ?? [] };
  }
}

function connectionModule(name: string | undefined, optionsProviders: Provider[]): DynamicModule {
  const token = getRepoToken(name);
  const connection: Provider = {
    provide: Connection,
    inject: [REPO_OPTIONS, ModuleRef],
    useFactory: (options: RepoOptions, modules: ModuleRef) => new Connection(name, options, modules),
  };
  const repo: Provider = { provide: token, inject: [Connection], useFactory: (owner: Connection) => owner.repo };
  return {
    module: ArangoEctoModule,
    global: true,
    providers: [...optionsProviders, connection, repo],
    exports: [token],
  };
}
