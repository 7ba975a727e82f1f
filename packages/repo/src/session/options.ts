import type { ConnectOptions } from 'arango-ecto/driver';
import { abandonPromise, findSlip } from 'arango-ecto/errors';
import type { Class } from 'arango-ecto/schema';
import { RepoError } from '../errors';
import type { QueryRepoOptions } from '../reads/query-repo';

/** The options of a `Repo`: those of the connection, and its own. */
export interface RepoOptions extends ConnectOptions, QueryRepoOptions {
  /** `static`, the default, creates nothing. `dynamic` creates what a class needs when it is first used. */
  mode?: 'static' | 'dynamic';
  /** The repo knows these classes and those that they reach. By default it knows every class that has been loaded. */
  schemas?: readonly Class[];
}

const OWN_OPTIONS = ['mode', 'schemas', 'checks', 'prepareQuery'];

function invalid(problem: string): RepoError {
  return new RepoError('invalid_options', `The options of the repo are not valid: ${problem}`);
}

/** Checks the repo's own options, and gives the rest, which the driver checks. */
export function connectionOptions(options: RepoOptions): ConnectOptions {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalid("they must be an object, as in new Repo({ endpoints: 'http://localhost:8529' }).");
  }
  if (abandonPromise(options)) throw invalid('they are a promise. Await it first.');
  const { mode = 'static', schemas = [], checks = [], prepareQuery, ...connection } = options;
  const slip = findSlip(connection, OWN_OPTIONS);
  if (slip) throw invalid(slip);
  if (mode !== 'static' && mode !== 'dynamic') throw invalid('mode must be "static" or "dynamic".');
  if (!Array.isArray(schemas)) throw invalid('schemas must be a list of classes.');
  const stranger = schemas.findIndex((schema) => typeof schema !== 'function');
  if (stranger >= 0) throw invalid(`schemas[${stranger}] is no class. An import cycle can leave one undefined.`);
  if (!Array.isArray(checks) || checks.some((check) => typeof check?.run !== 'function')) {
    throw invalid('checks must be a list of checks, as in [...checks.recommended(), checks.offsetWithoutLimit()].');
  }
  if (prepareQuery !== undefined && typeof prepareQuery !== 'function') {
    throw invalid('prepareQuery must be a function.');
  }
  return connection;
}
