// US airports, and the routes flown between them in 2008: works of the US government, from the vega-datasets package.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { from, geoDistance, type Repo } from 'arango-ecto';
import { parse } from 'csv-parse/sync';
import { Airport, AirportSearch, Route } from './schemas';

function readCsv(name: string): Record<string, string>[] {
  const file = path.join(require.resolve('vega-datasets'), '../../data', name);
  return parse(readFileSync(file), { columns: true, bom: true, record_delimiter: ['\r\n', '\n'] });
}

const known = (text: string | undefined): string | undefined => (text === 'NA' ? undefined : text);

/** Every cell is text. The changesets cast and validate it. */
export async function loadFlights(repo: Repo): Promise<{ airports: number; routes: number }> {
  const airports = readCsv('airports.csv').map(({ iata, name, city, state, longitude, latitude }) => {
    const location = { type: 'Point', coordinates: [longitude, latitude] };
    return Airport.changeset(new Airport(), { id: iata, name, city: known(city), state: known(state), location });
  });
  const routes = readCsv('flights-airport.csv').map(({ origin, destination, count }) =>
    Route.changeset(new Route(), { _from: `airports/${origin}`, _to: `airports/${destination}`, flights: count }),
  );
  const counts = {
    airports: (await repo.insertAll(Airport, airports)).count,
    routes: (await repo.insertAll(Route, routes)).count,
  };
  await repo.updateAll(from(Route).join('from').join('to'), (_route, start, end) => ({
    set: { kilometres: geoDistance(start.location, end.location).div(1000).round() },
  }));
  await repo.syncView(AirportSearch);
  return counts;
}
