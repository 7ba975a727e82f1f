import {
  cast,
  type Changeset,
  Doc,
  Edge,
  EdgeSchema,
  Field,
  type GeoPoint,
  Incoming,
  Index,
  Link,
  Outgoing,
  Schema,
  View,
} from 'arango-ecto';

@Schema('airports')
@Index(['state'])
@Index(['location'], { type: 'geo' })
export class Airport extends Doc {
  @Field('string') name!: string;
  @Field('string') city!: string | null;
  @Field('string') state!: string | null;
  @Field('point') location!: GeoPoint;

  @Outgoing(() => Airport, { edge: () => Route }) destinations?: Airport[];
  @Incoming(() => Airport) origins?: Airport[];

  static changeset(airport: Airport, params: unknown): Changeset<Airport> {
    return cast(airport, params, ['id', 'name', 'city', 'state', 'location'])
      .validateRequired(['id', 'name', 'location'])
      .validateFormat('id', /^[A-Z0-9]{3,4}$/)
      .validateLength('state', { is: 2 })
      .uniqueConstraint('id');
  }
}

@EdgeSchema('routes', { from: () => [Airport], to: () => [Airport] })
export class Route extends Edge<Airport, Airport> {
  @Field('integer') flights!: number;
  @Field('integer') kilometres!: number | null;

  static changeset(route: Route, params: unknown): Changeset<Route> {
    return cast(route, params, ['_from', '_to', 'flights'])
      .validateRequired(['_from', '_to', 'flights'])
      .validateNumber('flights', { greaterThan: 0 });
  }
}

@View('airport_search')
export class AirportSearch {
  @Link(Airport, { fields: { name: { analyzers: ['text_en'] } } }) airport!: Airport;
}
