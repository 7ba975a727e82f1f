import type { s2 } from 's2js';
import { edgesOf, leftOf, midpoint, type Edge } from './edges';
import { add, unit, type Vector } from './sphere';

function library(): typeof s2 {
  return (require('s2js') as typeof import('s2js')).s2;
}

/** A closed line on the sphere, with the region to its left. */
export class Ring {
  readonly edges: readonly Edge[];
  readonly #s2 = library();
  readonly #loop: s2.Loop;

  /** @param vertices Without a repeat of the first. */
  constructor(readonly vertices: readonly Vector[]) {
    this.edges = edgesOf(vertices, true);
    this.#loop = new this.#s2.Loop(vertices.map((vertex) => new this.#s2.Point(...vertex)));
  }

  /** By the rule of S2, under which a point on a shared boundary belongs to exactly one side. */
  contains(point: Vector): boolean {
    return this.#loop.bruteForceContainsPoint(new this.#s2.Point(...point));
  }

  /** A point just inside the ring or, for `side` -1, just outside. */
  sample(side: 1 | -1 = 1): Vector {
    const edge = this.edges[0]!;
    return unit(add(midpoint(edge), leftOf(edge), side * 1e-12));
  }

  reversed(): Ring {
    return new Ring(this.vertices.toReversed());
  }

  /** On the unit sphere. */
  area(): number {
    return this.#loop.area();
  }

  /** The centroid times the area, so that the moments of several rings can be added. */
  moment(): Vector {
    const { x, y, z } = this.#loop.centroid();
    return [x, y, z];
  }
}
