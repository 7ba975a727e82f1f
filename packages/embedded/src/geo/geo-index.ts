import BTree from 'sorted-btree';
import { DefinitionReader } from '../search/definition-reader';
import {
  parseFieldPath,
  type Document,
  type Index,
  type IndexData,
  type IndexFactory,
  type IndexIdentity,
  type Row,
} from '../storage';
import { walk } from '../storage/indexes/tree-walk';
import { getPath, type ValueObject } from '../values';
import { cellOf, coverCap } from './cells';
import { pointAt, tryParseShape } from './geojson';
import type { Shape } from './shape';
import { angleBetween, type Cap } from './sphere';

export interface GeoEntry {
  readonly document: Document;
  readonly shape: Shape;
}

interface Key {
  readonly cell: number;
  readonly sequence: number;
  /** Absent in a key that only marks where a scan begins. */
  readonly entry?: GeoEntry;
}

/** About 60 metres. A search for the nearest documents starts with this radius, and doubles it. */
const FIRST_RADIUS = 1e-5;

/** The shapes of a collection, in the order of the cells of their centroids. */
export class GeoEntries implements IndexData {
  constructor(
    private readonly index: GeoIndex,
    private readonly tree = new BTree<Key, undefined>(undefined, (a, b) => a.cell - b.cell || a.sequence - b.sequence),
    /** No shape has a greater radius. */
    public reach = 0,
  ) {}

  clone(): GeoEntries {
    return new GeoEntries(this.index, this.tree.clone(), this.reach);
  }

  insert({ sequence, document }: Row): void {
    const shape = this.index.shapeOf(document);
    if (!shape) return;
    this.tree.set({ cell: cellOf(shape.centroid), sequence, entry: { document, shape } }, undefined);
    this.reach = Math.max(this.reach, shape.radius);
  }

  remove({ sequence, document }: Row): void {
    const shape = this.index.shapeOf(document);
    if (shape) this.tree.delete({ cell: cellOf(shape.centroid), sequence });
  }

  /** Every entry whose centroid is in the cap, and some around it. */
  *around(cap: Cap): Generator<GeoEntry> {
    for (const [low, high] of coverCap(cap)) {
      for (const { entry } of walk(this.tree, { cell: low, sequence: 0 }, false, ({ cell }) => cell < high))
        yield entry!;
    }
  }

  /** The entries in the cap, from its centre outwards. A reader that stops early has only paid for its vicinity. */
  *nearestFirst({ center, radius }: Cap): Generator<GeoEntry> {
    // Rounding must not cost a document that lies exactly on the rim.
    const limit = Math.min(radius, Math.PI) + 1e-12;
    for (let inner = -1, outer = FIRST_RADIUS; inner < limit; inner = outer, outer *= 2) {
      const ring: { entry: GeoEntry; angle: number }[] = [];
      for (const entry of this.around({ center, radius: Math.min(outer, limit) })) {
        const angle = angleBetween(center, entry.shape.centroid);
        if (angle > inner && angle <= Math.min(outer, limit)) ring.push({ entry, angle });
      }
      for (const { entry } of ring.sort((left, right) => left.angle - right.angle)) yield entry;
    }
  }
}

/** An index of type `geo`: on a geometry, on a `[latitude, longitude]` pair, or on an attribute for each. */
export class GeoIndex implements Index<GeoEntries> {
  readonly type = 'geo';
  readonly unique = false;
  readonly sparse = true;
  readonly id: string;
  readonly name: string;
  readonly fields: readonly string[];
  readonly properties: ValueObject;
  readonly isGeoJson: boolean;
  readonly legacyPolygons: boolean;
  readonly #paths: readonly (readonly string[])[];

  constructor(body: ValueObject, identity: IndexIdentity) {
    const definition = new DefinitionReader(body, 'geo index definition');
    const fields = definition.strings('fields');
    const paths = fields.map(parseFieldPath);
    const isDistinct = fields.length === 1 || (fields.length === 2 && fields[0] !== fields[1]);
    if (!isDistinct || paths.some(({ expansion }) => expansion)) {
      throw definition.refuse('fields', 'one or two different attribute paths, without [*]');
    }
    this.id = identity.id;
    this.name = identity.name;
    this.fields = fields;
    this.#paths = paths.map(({ path }) => path);
    this.isGeoJson = fields.length === 1 && definition.get('geoJson') === true;
    this.legacyPolygons = definition.get('legacyPolygons') === true;
    this.properties = {
      geoJson: this.isGeoJson,
      legacyPolygons: this.legacyPolygons,
      bestIndexedLevel: 17,
      worstIndexedLevel: 4,
      maxNumCoverCells: 8,
    };
  }

  createData(): GeoEntries {
    return new GeoEntries(this);
  }

  /** Undefined for a document that the index leaves out. */
  shapeOf(document: Document): Shape | undefined {
    const [first = null, second] = this.#paths.map((path) => getPath(document, path));
    if (second !== undefined) return pointAt(first, second);
    if (!Array.isArray(first)) return this.isGeoJson ? tryParseShape(first, this.legacyPolygons) : undefined;
    return this.isGeoJson ? pointAt(first[1], first[0]) : pointAt(first[0], first[1]);
  }
}

export const geoIndex: IndexFactory = (definition, identity) => new GeoIndex(definition, identity);
