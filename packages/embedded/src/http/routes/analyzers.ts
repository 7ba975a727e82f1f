import { forbidden } from '../../auth/rights';
import { ArangoError, ErrorNum } from '../../errors';
import { describeAnalyzer, type Analyzer } from '../../search/analyzers/analyzer';
import { BUILT_IN } from '../../search/analyzers/built-in';
import {
  createAnalyzer,
  customAnalyzers,
  findAnalyzer,
  parseAnalyzerName,
  removeAnalyzer,
} from '../../search/analyzers/registry';
import { isAnalyzerInUse } from '../../search/views/catalog';
import type { Database } from '../../storage';
import { route, success, type Reply, type Request, type Route } from '../route';

function named(request: Request): { analyzer: Analyzer; owner: Database } {
  const name = request.param('name');
  const { owner } = parseAnalyzerName(request.database, name);
  if (request.rights.onDatabase(owner.name) === 'none') throw forbidden(`no access to the analyzers of ${owner.name}`);
  const analyzer = findAnalyzer(request.database, name);
  if (!analyzer) throw new ArangoError(ErrorNum.DOCUMENT_NOT_FOUND, `unable to find analyzer: ${name}`);
  return { analyzer, owner };
}

function list({ database, rights }: Request): Reply {
  const owners = [...new Set([database, database.engine.system])].filter(
    ({ name }) => rights.onDatabase(name) !== 'none',
  );
  return success({ result: [...BUILT_IN.values(), ...owners.flatMap(customAnalyzers)].map(describeAnalyzer) });
}

function create(request: Request): Reply {
  request.rights.requireAdministration(request.database);
  const { analyzer, created } = createAnalyzer(request.database, request.json());
  return { status: created ? 201 : 200, body: describeAnalyzer(analyzer) };
}

/** Links and indexes that use an analyzer keep their copy of it, so `force` does not break them. */
function remove(request: Request): Reply {
  const { analyzer, owner } = named(request);
  request.rights.requireAdministration(owner);
  if (BUILT_IN.has(analyzer.name)) throw forbidden('built-in analyzers cannot be removed');
  if (!request.flag('force') && isAnalyzerInUse(owner, analyzer)) {
    throw new ArangoError(ErrorNum.CONFLICT, `analyzer in-use while removing arangosearch analyzer '${analyzer.name}'`);
  }
  removeAnalyzer(owner, analyzer);
  return success({ name: analyzer.name });
}

export const analyzerRoutes: readonly Route[] = [
  route('GET', '/_api/analyzer', list),
  route('POST', '/_api/analyzer', create),
  route('GET', '/_api/analyzer/:name', (request) => success(describeAnalyzer(named(request).analyzer))),
  route('DELETE', '/_api/analyzer/:name', remove),
];
