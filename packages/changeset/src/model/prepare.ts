import { setEmbed } from '../nested/embeds';
import { childrenOf } from './children';
import { isValid } from './issues';
import { type ChangesetState, hasChanges, isStored, type WriteContext, type RelationEntry, withKey } from './state';

/** True if this changeset, or one inside it, has a `prepareChanges` callback. */
export function needsPrepare(state: ChangesetState): boolean {
  if (state.prepare.length > 0) return true;
  for (const [, child] of childrenOf(state)) if (needsPrepare(child)) return true;
  return false;
}

/** As at the root, a stored document without changes is not written, so it is not prepared. */
async function prepareNested(state: ChangesetState, isNew: boolean, repo: unknown): Promise<ChangesetState> {
  return isNew || hasChanges(state) ? runPrepare(state, { action: isNew ? 'insert' : 'update', repo }) : state;
}

async function prepareEntry(entry: RelationEntry, repo: unknown): Promise<RelationEntry> {
  const state = await prepareNested(entry.state, !isStored(entry.state.data), repo);
  return { ...entry, state, edge: entry.edge && (await prepareNested(entry.edge, entry.action !== 'keep', repo)) };
}

/** Runs the `prepareChanges` callbacks of a whole graph, owners first. The result may be invalid. */
export async function runPrepare(start: ChangesetState, context: WriteContext<unknown>): Promise<ChangesetState> {
  let state = start;
  while (state.prepare.length > 0 && isValid(state)) {
    const [callback, ...prepare] = state.prepare;
    state = await callback!({ ...state, prepare }, context);
  }
  if (!isValid(state) || !needsPrepare(state)) return state;
  for (const [name, children] of state.embeds) {
    const prepared: ChangesetState[] = [];
    for (const child of children) prepared.push(await runPrepare(child, context));
    state = setEmbed(state, state.schema.field(name), prepared);
  }
  for (const [name, relationChange] of state.relations) {
    const entries: RelationEntry[] = [];
    for (const entry of relationChange.entries) entries.push(await prepareEntry(entry, context.repo));
    state = { ...state, relations: withKey(state.relations, name, { ...relationChange, entries }) };
  }
  return state;
}
