import type { FactoryProvider, ModuleMetadata, Provider, Type } from '@nestjs/common';
import { ArangoEctoError, type RepoOptions } from 'arango-ecto';
import { didYouMean } from 'arango-ecto/errors';

/** The options of `forRoot`: a repo's, and a name if it is not the default connection. */
export interface ArangoEctoModuleOptions extends RepoOptions {
  name?: string;
}

/** A provider that makes the options, for `useClass` and `useExisting`. */
export interface RepoOptionsFactory {
  createRepoOptions(): RepoOptions | Promise<RepoOptions>;
}

/** The options of `forRootAsync`. Give one of `useFactory`, `useClass` and `useExisting`. */
export interface ArangoEctoAsyncOptions extends Pick<ModuleMetadata, 'imports'> {
  /** It stands here and not in the factory's result, since Nest wires its providers before any factory runs. */
  name?: string;
  useFactory?: (...dependencies: never[]) => RepoOptions | Promise<RepoOptions>;
  /** What `useFactory` is given. */
  inject?: FactoryProvider['inject'];
  useClass?: Type<RepoOptionsFactory>;
  useExisting?: Type<RepoOptionsFactory>;
}

export const REPO_OPTIONS = Symbol('ArangoEctoRepoOptions');

const SOURCES = ['useFactory', 'useClass', 'useExisting'] as const;
const KNOWN = ['name', 'imports', 'inject', ...SOURCES];

export function invalidOptions(method: string, problem: string): ArangoEctoError {
  return new ArangoEctoError('invalid_options', `ArangoEctoModule.${method}: ${problem}`);
}

function checkAsyncOptions(options: ArangoEctoAsyncOptions): void {
  const unknown = Object.keys(options ?? {}).find((name) => !KNOWN.includes(name));
  if (unknown !== undefined) {
    throw invalidOptions(
      'forRootAsync',
      `there is no option ${JSON.stringify(unknown)}. ${didYouMean(unknown, KNOWN)}`,
    );
  }
  if (SOURCES.filter((source) => typeof options?.[source] === 'function').length !== 1) {
    throw invalidOptions('forRootAsync', 'give exactly one of useFactory, useClass and useExisting.');
  }
}

/** A repo without options would connect to the default server, which a forgotten `return` must not bring about. */
async function checkResult(made: RepoOptions | Promise<RepoOptions>): Promise<RepoOptions> {
  const options = await made;
  if (typeof options !== 'object' || options === null) {
    throw invalidOptions('forRootAsync', "its factory must return the repo's options.");
  }
  if ('name' in options) throw invalidOptions('forRootAsync', 'put `name` beside the factory, not in its result.');
  return options;
}

/** The providers that lead to `REPO_OPTIONS`. */
export function asyncOptionsProviders(options: ArangoEctoAsyncOptions): Provider[] {
  checkAsyncOptions(options);
  const { useFactory, inject, useClass, useExisting } = options;
  if (useFactory) {
    return [
      { provide: REPO_OPTIONS, inject, useFactory: (...given) => checkResult(useFactory(...(given as never[]))) },
    ];
  }
  const fromProvider: Provider = {
    provide: REPO_OPTIONS,
    inject: [(useClass ?? useExisting)!],
    useFactory: (factory: RepoOptionsFactory) => checkResult(factory.createRepoOptions()),
  };
  return useClass ? [useClass, fromProvider] : [fromProvider];
}
