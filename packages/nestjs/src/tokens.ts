import { Inject } from '@nestjs/common';
import { ArangoEctoError, Repo } from 'arango-ecto';

/**
 * The token of a connection's repo, for `inject` lists and `overrideProvider`. Without a name it is the class `Repo`.
 *
 * @example
 * { provide: Reports, useFactory: (repo: Repo) => new Reports(repo), inject: [getRepoToken('analytics')] }
 */
export function getRepoToken(name?: string): string | typeof Repo {
  if (name === undefined) return Repo;
  if (typeof name === 'string' && name !== '') return `ArangoEctoRepo:${name}`;
  const message = 'The name of a connection must be a string that is not empty. Leave it out for the default one.';
  throw new ArangoEctoError('invalid_options', message);
}

/**
 * Injects the repo of the default connection, or of a named one.
 *
 * @example
 * constructor(@InjectRepo('analytics') private readonly repo: Repo) {}
 */
export function InjectRepo(name?: string): PropertyDecorator & ParameterDecorator {
  return Inject(getRepoToken(name));
}
