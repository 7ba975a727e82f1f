import type { ComparisonOperator } from '../aql/syntax/ast';

/** A range of distances, in metres. */
export interface Band {
  readonly min: number;
  readonly max: number;
  readonly includesMin: boolean;
  readonly includesMax: boolean;
}

export const ANY_DISTANCE: Band = { min: -Infinity, max: Infinity, includesMin: true, includesMax: true };

/** The distances for which `distance operator metres` holds. The operator is an inequality or `==`. */
export function distanceBand(operator: ComparisonOperator, metres: number): Band {
  const inclusive = operator.endsWith('=');
  return {
    ...ANY_DISTANCE,
    ...(!operator.startsWith('<') && { min: metres, includesMin: inclusive }),
    ...(!operator.startsWith('>') && { max: metres, includesMax: inclusive }),
  };
}

export function includesDistance({ min, max, includesMin, includesMax }: Band, metres: number): boolean {
  return (includesMin ? metres >= min : metres > min) && (includesMax ? metres <= max : metres < max);
}
