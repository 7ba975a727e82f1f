import type { ChangesetState } from './state';

/** Field names and list positions, from a changeset down to something inside it. */
export type Keys = readonly (string | number)[];

/** The key under which an entry carries its edge's fields: in params, in plain values and in error paths. */
export const EDGE_KEY = '$edge';

/** The changesets directly inside one: embeds, related documents and their edges. */
export function* childrenOf(state: ChangesetState): Generator<[keys: Keys, child: ChangesetState]> {
  for (const [name, children] of state.embeds) {
    const many = state.schema.field(name).type.item !== undefined;
    for (const [position, child] of children.entries()) yield [many ? [name, position] : [name], child];
  }
  for (const [name, { relation, entries }] of state.relations) {
    for (const [position, entry] of entries.entries()) {
      const keys = relation.many ? [name, position] : [name];
      yield [keys, entry.state];
      if (entry.edge) yield [[...keys, EDGE_KEY], entry.edge];
    }
  }
}
