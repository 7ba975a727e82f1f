// A changeset as JSON and in logs. Params are never shown, since any of them could be a secret.
import { REDACTED } from 'arango-ecto/schema';
import { EDGE_KEY } from './children';
import type { ChangesetState, RelationEntry } from './state';

type Audience = 'json' | 'log';

/** A stored value as plain data. Embeds are opened here, as their own `toJSON` shows `redact` fields. */
function shownValue(state: ChangesetState, name: string, audience: Audience): unknown {
  const field = state.schema.field(name);
  const value = state.changes.get(name);
  if (value === null) return null;
  if (field.redact) return REDACTED;
  const children = state.embeds.get(name)?.map((child) => shownChanges(child, audience));
  if (children) return field.type.item ? children : children[0];
  return audience === 'log' ? value : JSON.parse(JSON.stringify(value, bigintAsText) ?? 'null');
}

function bigintAsText(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}

function shownEntry({ state, edge }: RelationEntry, audience: Audience): object {
  const { _id } = state.data as { _id?: string };
  return {
    ...(_id && { _id }),
    ...shownChanges(state, audience),
    ...(edge && { [EDGE_KEY]: shownChanges(edge, audience) }),
  };
}

/** The changes without the values of `redact` fields and, in JSON, without `hidden` fields. */
export function shownChanges(state: ChangesetState, audience: Audience): Record<string, unknown> {
  const shown: Record<string, unknown> = {};
  for (const name of state.changes.keys()) {
    if (audience === 'log' || !state.schema.field(name).hidden) shown[name] = shownValue(state, name, audience);
  }
  for (const [name, { relation, entries }] of state.relations) {
    const list = entries.map((entry) => shownEntry(entry, audience));
    shown[name] = relation.many ? list : (list[0] ?? null);
  }
  return shown;
}
