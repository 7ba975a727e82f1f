export { ArangoEctoModule } from './arango-ecto-module';
export { ChangesetExceptionFilter } from './changeset-exception-filter';
export type { ArangoEctoAsyncOptions, ArangoEctoModuleOptions, RepoOptionsFactory } from './options';
export { getRepoToken, InjectRepo } from './tokens';
