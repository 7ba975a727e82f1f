import { randomBytes } from 'node:crypto';
import {
  bm25,
  count,
  from,
  geo,
  geoDistance,
  matches,
  type Ref,
  Repo,
  RollbackError,
  shortestPath,
  sum,
} from 'arango-ecto';
import { startEmbedded } from 'arango-ecto/embedded';
import { loadFlights } from './data';
import { heading, printAql, printTable, show } from './output';
import { Airport, AirportSearch, Route } from './schemas';

async function reads(repo: Repo): Promise<void> {
  const search = from(AirportSearch)
    .search((a) => matches(a.name, 'lakes tahoe'))
    .orderBy((a) => [bm25(a).desc(), a.id])
    .limit(3)
    .select((a) => ({ code: a.id, name: a.name, score: bm25(a) }));
  await show(repo, 'Search by name', search);

  const traversal = from(Airport)
    .where({ id: 'ADK' })
    .traverse('destinations', { depth: [1, 2] })
    .orderBy((a, _edge, path) => [path.edges.length(), a.id])
    .limit(5)
    .select((a, _edge, path) => ({ code: a.id, city: a.city, legs: path.edges.length() }));
  await show(repo, 'Traversal: within two legs of Adak', traversal);

  const preload = from(Airport)
    .where({ id: 'SFO' })
    .preload({ destinations: { $edge: Route, $orderBy: (_to, route: Ref<Route>) => route.flights.desc(), $limit: 3 } });
  await show(repo, 'Preload: the busiest routes from San Francisco', preload, (airport) =>
    airport.destinations.map((to) => ({ from: airport.id, to: to.name, flights: to.$edge.flights })),
  );

  const aggregate = from(Route)
    .join('from')
    .groupBy((_route, airport) => airport.state)
    .orderBy((route) => sum(route.flights).desc())
    .limit(5)
    .select((route, airport) => ({ state: airport.state, routes: count(), flights: sum(route.flights) }));
  await show(repo, 'Aggregate: departures by state', aggregate);

  const options = { weight: 'kilometres', vertexCollections: [Airport] };
  const route = from(shortestPath('outbound', 'airports/ADK', 'airports/EYW', Route, options));
  await show(repo, 'The shortest route from Adak to Key West', route, ({ vertices, edges }) =>
    edges.map((leg, at) => ({ from: vertices[at]?.city, to: vertices[at + 1]?.city, kilometres: leg.kilometres })),
  );

  const oldFaithful = geo.point(-110.828, 44.46);
  const nearest = from(Airport)
    .orderBy((a) => geoDistance(a.location, oldFaithful))
    .limit(3)
    .select((a) => ({ code: a.id, name: a.name, kilometres: geoDistance(a.location, oldFaithful).div(1000).round() }));
  await show(repo, 'The nearest airports to Old Faithful', nearest);
}

async function writes(repo: Repo): Promise<void> {
  heading('A refused changeset: no AQL, since nothing is sent');
  const location = { type: 'Point', coordinates: [37.62, -122.38] };
  const result = await repo.insert(Airport.changeset(new Airport(), { id: 'sfo', state: 'Calif.', location }));
  if (!result.ok) printTable(Object.entries(result.changeset.errors).map(([field, [error]]) => ({ field, error })));

  heading('A rolled-back transaction');
  const quietRoutes = from(Route).where((route) => route.flights.lt(100));
  printAql(quietRoutes.toAql('deleteAll'));
  const counts = [{ when: 'before', routes: await repo.count(Route) }];
  try {
    await repo.transaction(async (tx) => {
      await tx.deleteAll(quietRoutes);
      counts.push({ when: 'inside', routes: await tx.count(Route) });
      tx.rollback();
    });
  } catch (error) {
    if (!(error instanceof RollbackError)) throw error;
  }
  printTable([...counts, { when: 'after', routes: await repo.count(Route) }]);
}

async function main(): Promise<void> {
  const engine = process.env.ARANGO_URL ? undefined : await startEmbedded();
  const server = new Repo({ endpoints: engine?.url, mode: 'dynamic', schemas: [AirportSearch] });
  const database = `arango_ecto_demo_${randomBytes(4).toString('hex')}`;
  const { databases } = server.withDatabase('_system').database;
  try {
    await databases.create(database);
    try {
      const repo = server.withDatabase(database);
      heading(`Loaded through changesets into ${engine ? 'the embedded engine' : `the database ${database}`}`);
      printTable([await loadFlights(repo)]);
      await reads(repo);
      await writes(repo);
    } finally {
      await databases.drop(database);
    }
  } finally {
    await server.close();
    await engine?.close();
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
