// What depends on the documents of a collection, as far as the classes tell.
import type { Catalog, Class, RelationInfo, SchemaInfo } from 'arango-ecto/schema';

/** A collection to delete from, and the class whose relations decide what follows. */
export interface Place {
  readonly collection: string;
  readonly schema: SchemaInfo | undefined;
}

export const placeOf = (schema: SchemaInfo): Place => ({ collection: schema.collection, schema });

/** The relations whose documents a delete changes or must ask. */
export function guardedRelations({ schema }: Place): RelationInfo[] {
  return [...(schema?.relations.values() ?? [])].filter(({ onDelete }) => !['nothing', 'unlink'].includes(onDelete));
}

export function hasDependents(catalog: Catalog, place: Place): boolean {
  return guardedRelations(place).length > 0 || catalog.edgesAt(place.collection).length > 0;
}

/** All that a delete from these places can reach: the classes whose rules apply, and the other collections that it may write. */
export function reachOfDelete(catalog: Catalog, starts: readonly Place[]): { classes: Class[]; collections: string[] } {
  const classes = new Set<Class>();
  const collections = new Set<string>();
  const places = new Map(starts.map((place) => [place.schema ?? place.collection, place]));
  function reach({ collection, schema }: Place): void {
    collections.add(collection);
    // A map's iterator also visits what is added on the way, and each key once.
    places.set(schema ?? collection, { collection, schema });
  }
  for (const place of places.values()) {
    catalog.edgesAt(place.collection).forEach(reach);
    for (const { owner, onDelete, targets } of guardedRelations(place)) {
      classes.add(owner.class);
      if (onDelete === 'cascade') targets.map(placeOf).forEach(reach);
      if (onDelete === 'nullify') collections.add(targets[0]!.collection);
    }
  }
  return { classes: [...classes], collections: [...collections] };
}
