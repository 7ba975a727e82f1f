import { coverCap } from '../../geo/cells';
import type { Shape } from '../../geo/shape';
import type { Cap } from '../../geo/sphere';
import { Kind, type Field } from '../store/field';
import { childrenOf } from '../store/segment';
import { listedIn, NOTHING, type Filter, type Matcher } from './matcher';
import { between } from './selectors';
import { inField, type FieldKey } from './terms';

function having(fields: readonly Field[]): Matcher {
  const visible = fields.filter(({ identity }) => identity.storesPresence && identity.kind !== Kind.absent);
  return listedIn(visible.flatMap(({ lengths }) => lengths ?? []));
}

/** The documents that have an indexed value at the attribute or anywhere below it. */
export function byPresence(name: string): Filter {
  return ({ segment }) => having([...segment.fieldsNamed(name), ...segment.fieldsBelow(name)]);
}

export function byPresenceOfKind(name: string, accepts: (field: Field) => boolean): Filter {
  return ({ segment }) => having(segment.fieldsNamed(name).filter(accepts));
}

/** The documents in whose nested field the number of objects that pass the filter is acceptable. */
export function byNestedObjects(
  name: string,
  filter: Filter,
  accepts: (passing: number, total: number) => boolean,
): Filter {
  return ({ segment, corpus }) => {
    const nested = segment.nested.get(name);
    if (!nested) return NOTHING;
    const { parents } = nested;
    const matcher = filter({
      segment: nested.segment,
      corpus: corpus.flatMap((other) => other.nested.get(name)?.segment ?? []),
    });
    const passing = (id: number): number[] => childrenOf(nested, id).filter((child) => matcher.test(child));
    return {
      seek: (from) => parents.seek(from),
      test: (id) => parents.has(id) && accepts(passing(id).length, childrenOf(nested, id).length),
      findings: (id) => passing(id).flatMap((child) => matcher.findings(child)),
    };
  };
}

/** @param area Holds the centroid of every shape that can pass, given the greatest radius of an indexed shape. */
export function byShape(key: FieldKey, area: (reach: number) => Cap, accepts: (shape: Shape) => boolean): Filter {
  return inField(key, (field) => {
    const cells = coverCap(area(field.reach)).flatMap(([low, high]) =>
      between({ term: low, inclusive: true }, { term: high, inclusive: false })(field),
    );
    return {
      ...listedIn(cells.map(({ postings }) => postings)),
      test: (id) => field.shapes.get(id)?.some(accepts) ?? false,
    };
  });
}
