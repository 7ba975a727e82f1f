import type { ComparisonOperator, Expression } from '../aql/syntax/ast';
import { attributePath } from '../aql/syntax/walk';
import { MIRRORED } from '../search/conditions/comparisons';
import type { CollectionLoop } from '../search/plan/loop';
import type { GeoIndex } from './geo-index';

/** A condition that a geo index can answer. Its expressions do not depend on the loop. */
export type GeoCondition =
  | {
      readonly kind: 'distance';
      readonly origin: Expression;
      readonly operator: ComparisonOperator;
      readonly limit: Expression;
    }
  | { readonly kind: 'GEO_CONTAINS' | 'GEO_INTERSECTS'; readonly geometry: Expression };

const INEQUALITIES: readonly ComparisonOperator[] = ['<', '<=', '>', '>='];

/** Finds the forms of condition and sort key that one geo index serves in one loop. */
export class GeoRecognizer {
  constructor(
    private readonly loop: CollectionLoop,
    private readonly index: GeoIndex,
  ) {}

  condition(written: Expression): GeoCondition | undefined {
    const node = this.loop.resolve(written);
    if (node.kind === 'comparison' && INEQUALITIES.includes(node.operator)) {
      return (
        this.#bound(node.left, node.operator, node.right) ?? this.#bound(node.right, MIRRORED[node.operator], node.left)
      );
    }
    if (node.kind !== 'call' || (node.name !== 'GEO_CONTAINS' && node.name !== 'GEO_INTERSECTS')) return undefined;
    const geometry = this.#outer(node.args[0]!);
    return geometry && this.#isIndexed(node.args[1]!) ? { kind: node.name, geometry } : undefined;
  }

  /** For a distance from the indexed location, the geometry at its other end. */
  origin(written: Expression): Expression | undefined {
    const node = this.loop.resolve(written);
    if (node.kind !== 'call') return undefined;
    const ends = this.#ends(node.name, node.args);
    const indexedAt = ends.findIndex((end) => this.#isIndexed(end));
    return indexedAt < 0 ? undefined : this.#outer(ends[1 - indexedAt]!);
  }

  #ends(name: string, args: readonly Expression[]): readonly Expression[] {
    if (name === 'GEO_DISTANCE' && args.length === 2) return args;
    if (name !== 'DISTANCE') return [];
    return [0, 2].map((latitude) => ({ kind: 'array', items: [args[latitude + 1]!, args[latitude]!] }));
  }

  #bound(distance: Expression, operator: ComparisonOperator, written: Expression): GeoCondition | undefined {
    const [origin, limit] = [this.origin(distance), this.#outer(written)];
    return origin && limit && { kind: 'distance', origin, operator, limit };
  }

  #outer(written: Expression): Expression | undefined {
    const node = this.loop.resolve(written);
    return this.loop.isOuter(node) ? node : undefined;
  }

  /** Whether it is the indexed attribute, or a `[longitude, latitude]` put together from what is indexed. */
  #isIndexed(written: Expression): boolean {
    const node = this.loop.resolve(written);
    const { fields, isGeoJson } = this.index;
    const pair = node.kind === 'array' ? node.items : node.kind === 'call' && node.name === 'GEO_POINT' && node.args;
    if (!pair) return fields.length === 1 && this.#spelling(node) === fields[0];
    const [longitude, latitude] = pair.map((item) => this.#spelling(item));
    if (fields.length === 2) return latitude === fields[0] && longitude === fields[1];
    return latitude === `${fields[0]}[${isGeoJson ? 1 : 0}]` && longitude === `${fields[0]}[${isGeoJson ? 0 : 1}]`;
  }

  #spelling(written: Expression): string | undefined {
    const node = this.loop.resolve(written);
    if (node.kind !== 'index') return attributePath(node, this.loop.variable)?.join('.');
    const array = this.#spelling(node.object);
    return array && node.index.kind === 'literal' ? `${array}[${JSON.stringify(node.index.value)}]` : undefined;
  }
}
