import { edgeIdsAt, relatedIds, removeEdgesAt } from 'arango-ecto/query';
import { type Catalog, collectionOfId, type KeyRelation, type RelationInfo } from 'arango-ecto/schema';
import { ConstraintError } from '../../errors';
import { constraintError } from '../constraints';
import { addTo, groupBy } from '../group-by';
import { keyOfId } from '../locks';
import { ignoreMissing, type Writer } from '../writer';
import { guardedRelations, hasDependents, type Place, placeOf } from './dependents';

/** A delete that a relation with `onDelete: 'restrict'` refuses. */
export class Restriction extends ConstraintError {
  readonly #relation: RelationInfo;

  constructor(relation: RelationInfo, example: string) {
    const { owner, name } = relation;
    super(
      'delete_restricted',
      `Cannot delete from ${owner.collection}: ${owner.name}.${name} has onDelete: 'restrict', and still leads to ` +
        `${example}. Delete or unlink the related documents first.`,
      { collection: owner.collection, fields: [name] },
    );
    this.#relation = relation;
  }

  get relation(): RelationInfo {
    return this.#relation;
  }
}

/** The documents that go with some deleted ones. It reads all that it needs first, so a refusal writes nothing. */
export class Deletion {
  readonly #writer: Writer;
  readonly #catalog: Catalog;
  /** Every document that goes, the caller's too. Each is followed once, which ends cycles. */
  readonly #doomed = new Set<string>();
  readonly #cascaded: string[] = [];
  /** By edge collection, the vertices whose edges go. */
  readonly #unlinked = new Map<string, string[]>();
  /** What `restrict` and `nullify` found. It counts only if it does not go itself. */
  readonly #referring: { relation: RelationInfo; ids: string[] }[] = [];

  constructor(writer: Writer, catalog: Catalog) {
    this.#writer = writer;
    this.#catalog = catalog;
  }

  /** Follows the relations of documents that the caller removes. Throws a `Restriction`. */
  async plan(starts: readonly { place: Place; ids: readonly string[] }[]): Promise<void> {
    const queue = starts.filter(({ ids }) => ids.length > 0);
    for (const { ids } of queue) for (const id of ids) this.#doomed.add(id);
    for (const { place, ids } of queue) {
      for (const next of await this.#follow(place, ids)) {
        const fresh = next.ids.filter((id) => !this.#doomed.has(id) && this.#doomed.add(id));
        for (const id of fresh) this.#cascaded.push(id);
        if (fresh.length > 0) queue.push({ place: next.place, ids: fresh });
      }
    }
    for (const { relation, ids } of this.#referring) {
      const survivor = relation.onDelete === 'restrict' && ids.find((id) => !this.#doomed.has(id));
      if (survivor) throw new Restriction(relation, survivor);
    }
  }

  /** Writes what `plan` found. */
  async apply(): Promise<void> {
    for (const [collection, ids] of this.#unlinked) await this.#writer.rows(removeEdgesAt(collection, ids));
    await removeAll(this.#writer, this.#cascaded);
    const nullified = this.#referring.filter(({ relation }) => relation.onDelete === 'nullify');
    for (const [relation, found] of groupBy(nullified, (it) => it.relation)) {
      const survivors = found.flatMap(({ ids }) => ids).filter((id) => !this.#doomed.has(id));
      if (survivors.length > 0) await this.#nullify(relation as KeyRelation, survivors);
    }
  }

  /** Gives the documents that go because these do. */
  async #follow(place: Place, ids: readonly string[]): Promise<{ place: Place; ids: string[] }[]> {
    const writer = this.#writer;
    const going: { place: Place; ids: string[] }[] = [];
    for (const relation of guardedRelations(place)) {
      if (relation.kind === 'edge' && !writer.has(relation.edgeCollection)) continue;
      for (const target of relation.targets.filter(({ collection }) => writer.has(collection))) {
        const related = await writer.rows<string>(relatedIds(relation, target, ids));
        if (relation.onDelete === 'cascade') going.push({ place: placeOf(target), ids: related });
        else this.#referring.push({ relation, ids: related });
      }
    }
    for (const edges of this.#catalog.edgesAt(place.collection).filter(({ collection }) => writer.has(collection))) {
      if (hasDependents(this.#catalog, edges)) {
        going.push({ place: edges, ids: await writer.rows<string>(edgeIdsAt(edges.collection, ids)) });
      } else {
        for (const id of ids) addTo(this.#unlinked, edges.collection, id);
      }
    }
    return going;
  }

  async #nullify({ targets, foreignKey }: KeyRelation, ids: readonly string[]): Promise<void> {
    const target = targets[0]!;
    const patches = ids.map((id) => ({ _key: keyOfId(id), [foreignKey.source]: null }));
    const [failure] = (await this.#writer.update(target.collection, patches)).errors;
    if (failure) throw constraintError(target.collection, target, failure.error);
  }
}

/** Removes documents of any collections, without their dependents. */
export async function removeAll(writer: Writer, ids: readonly string[]): Promise<void> {
  for (const [collection, group] of groupBy(ids, collectionOfId)) {
    const keys = group.map((id) => ({ _key: keyOfId(id) }));
    ignoreMissing(await writer.remove(collection, keys));
  }
}
