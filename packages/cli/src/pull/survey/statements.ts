import type { Profile } from './profile';

export interface SurveyStatement {
  query: string;
  bindVars: Record<string, unknown>;
}

// These patterns may refuse a good value, such as 29 February, but never pass one that would not load.
const DAY = '[0-9]{4}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)';
const CLOCK = '([01][0-9]|2[0-3]):[0-5][0-9]';
const MOMENT = `^(?!0000|9999)${DAY}([T ]${CLOCK}(:[0-5][0-9]([.][0-9]{1,9})?)?(Z|[+-]${CLOCK})?)?$`;
const GEOMETRIES = ['Point', 'MultiPoint', 'LineString', 'MultiLineString', 'Polygon', 'MultiPolygon'];

/** The first documents of a collection. */
export function firstDocuments(collection: string, limit: number): SurveyStatement {
  return {
    query: 'FOR document IN @@collection LIMIT @limit RETURN document',
    bindVars: { '@collection': collection, limit },
  };
}

/** The pairs of collections that edges join: of the first `limit` edges, or else of all. */
export function joinedCollections(collection: string, limit: number | undefined): SurveyStatement {
  return {
    query:
      `FOR edge IN @@collection ${limit === undefined ? '' : 'LIMIT @limit '}` +
      'COLLECT origin = PARSE_IDENTIFIER(edge._from).collection, target = PARSE_IDENTIFIER(edge._to).collection ' +
      'RETURN { "from": origin, "to": target }',
    bindVars: { '@collection': collection, ...(limit !== undefined && { limit }) },
  };
}

/** Every document that might widen the profile, so that the others need not leave the server. */
export function unusualDocuments(collection: string, profile: Profile): SurveyStatement {
  const bindVars: Record<string, unknown> = { '@collection': collection };
  let bound = 0;
  function bind(value: unknown): string {
    bindVars[`value${bound}`] = value;
    return `@value${bound++}`;
  }

  function fitsKind({ kind, members, item }: Profile, value: string): string {
    switch (kind) {
      case 'unseen':
        return 'false';
      case 'json':
        return 'true';
      case 'boolean':
        return `IS_BOOL(${value})`;
      case 'integer':
        return `IS_NUMBER(${value}) && ${value} == FLOOR(${value}) && ABS(${value}) <= ${Number.MAX_SAFE_INTEGER}`;
      case 'float':
        return `IS_NUMBER(${value})`;
      case 'date':
        return `IS_STRING(${value}) && LENGTH(${value}) == 10 && REGEX_TEST(${value}, ${bind(`^${DAY}`)})`;
      case 'datetime':
        // To ICU, "$" also matches before a last line break, and U+0085 is the one that loading does not trim.
        return `IS_STRING(${value}) && REGEX_TEST(${value}, ${bind(`${MOMENT}(?!\u0085)`)})`;
      case 'string':
        return `IS_STRING(${value})`;
      case 'point':
      case 'geojson': {
        const types = bind(kind === 'point' ? ['Point'] : GEOMETRIES);
        return `IS_OBJECT(${value}) && (${value}.\`type\` IN ${types}) && IS_ARRAY(${value}.\`coordinates\`)`;
      }
      case 'map':
        return `IS_OBJECT(${value})`;
      case 'list':
        return `IS_ARRAY(${value}) && LENGTH(${value}[* FILTER !(${fits(item!, 'CURRENT', item!.holdsNull)})]) == 0`;
      case 'object': {
        const isKnown = `(ATTRIBUTES(${value}) ALL IN ${bind([...members.keys()])})`;
        const checks = [...members]
          .filter(([attribute]) => attribute !== '')
          .map(([attribute, member]) => fits(member, `${value}.${bind(attribute)}`, true));
        // A list, because a long chain of && would pass the server's limit on nesting.
        return `IS_OBJECT(${value}) && ${isKnown} && ([${checks.join(', ')}] ALL == true)`;
      }
    }
  }

  function fits(place: Profile, value: string, allowNull: boolean): string {
    return `(${value} == null ? ${allowNull} : (${fitsKind(place, value)}))`;
  }

  const query = `FOR document IN @@collection FILTER !(${fitsKind(profile, 'document')}) RETURN document`;
  return { query, bindVars };
}
