// Single edges, written without loading the relation.
import {
  change,
  Changeset,
  type ChangesetState,
  createIssue,
  EDGE_KEY,
  InvalidChangesetError,
  isStored,
  isValid,
  needsPrepare,
  runPrepare,
  stateOf,
  withEdge,
  withIssues,
} from 'arango-ecto/changeset';
import type { CallOptions } from 'arango-ecto/driver';
import { strayValueProblem } from 'arango-ecto/errors';
import { edgesOf } from 'arango-ecto/query';
import { collectionOfId, Doc, Edge, type EdgeRelation, isKey, isPlainObject } from 'arango-ecto/schema';
import { argumentError, checkCallOptions, RepoError } from '../errors';
import type { Session } from '../session/session';
import { runPrepared } from '../transactions/run-transaction';
import { Refusal } from './constraints';
import { footprintOfDelete } from './deletes/delete';
import { Deletion, removeAll } from './deletes/deletion';
import { ownerEnd } from './graph/ends';
import { GraphPlan } from './graph/plan';
import { writeGraph } from './graph/write-graph';
import { keyOfId } from './locks';
import { runWrite } from './run-write';
import { writtenInstance } from './values';
import type { StoredDocument } from './writer';

/** The two documents of a call, and the relation between them. */
export interface Pair {
  readonly owner: Doc;
  readonly name: string;
  /** An instance, an `_id`, or an `id` if the relation has one target. */
  readonly target: Doc | string;
}

/** An edge of a collection that has no class. */
class PlainEdge extends Edge {}

function relationOf(call: string, { owner, name }: Pair): EdgeRelation {
  if (!(owner instanceof Doc) || !isStored(owner)) {
    throw argumentError(call, 'its first argument must be a stored document. Insert it first, or use putGraph.');
  }
  const relation = stateOf(owner).schema.relation(name);
  if (relation.kind === 'edge') return relation;
  const field = relation.foreignKey.name;
  throw argumentError(call, `${relation.owner.name}.${name} has no edges. Update the field ${field} instead.`);
}

/** An instance that has the target's `_id`. */
function targetOf(call: string, { targets, owner, name }: EdgeRelation, target: Doc | string): Doc {
  const given = typeof target === 'string' ? target : target instanceof Doc ? target._id : undefined;
  const isBareKey = targets.length === 1 && typeof target === 'string' && !target.includes('/');
  const _id = isBareKey ? `${targets[0]!.collection}/${target}` : (given ?? '');
  const schema = targets.find(({ collection }) => collection === collectionOfId(_id));
  if (schema && isKey(keyOfId(_id))) return Object.assign(new schema.class() as Doc, { _id, id: keyOfId(_id) });
  const classes = targets.map((it) => it.name).join(' or ');
  const forms = targets.length === 1 ? 'an instance, its id or its _id' : 'an instance or its _id';
  throw argumentError(
    call,
    strayValueProblem(target) ?? `${owner.name}.${name} takes a stored ${classes}, given as ${forms}.`,
  );
}

function edgeStateOf(relation: EdgeRelation, target: Doc, fields: object = {}): ChangesetState | undefined {
  if (!relation.edgeSchema) {
    if (isPlainObject(fields) && Object.keys(fields).length === 0) return undefined;
    const advice = 'Name one on the relation, as in { edge: () => Follows }. Options are the fifth argument.';
    throw argumentError('repo.link', `only an edge class has fields. ${advice}`);
  }
  // The fields mean what they mean to putGraph, which a blank owner lets us ask without a loaded relation.
  const entry = withEdge(target, fields);
  const owner = change(new relation.owner.class() as Record<string, Doc[]>);
  const { state } = owner.putGraph(relation.name, (relation.many ? [entry] : entry) as never);
  const edge = state.relations.get(relation.name)!.entries[0]!.edge!;
  // A value that equals the default is no change to a new edge, but it is to one that exists already.
  const defaults = [...edge.defaults].filter(([name]) => isPlainObject(fields) && fields[name] !== undefined);
  const cleared = Object.entries(isPlainObject(fields) ? fields : {}).filter(([, value]) => value === null);
  return { ...edge, changes: new Map([...defaults, ...cleared, ...edge.changes]) };
}

function linkError(refusal: Refusal, edge: ChangesetState | undefined, owner: Doc, target: Doc): Error {
  const own = refusal.issues.filter(({ keys }) => keys.includes(EDGE_KEY));
  if (edge && own.length === refusal.issues.length) {
    const issues = own.map(({ keys, rule, template, params }) =>
      createIssue(keys.slice(keys.indexOf(EDGE_KEY) + 1), rule, template, params),
    );
    return new InvalidChangesetError('link', new Changeset(withIssues(edge, issues)));
  }
  const { rule, message, keys } = refusal.issues[0]!;
  const code = rule === 'exists' ? 'document_not_found' : rule === 'relation' ? 'replace_refused' : 'write_refused';
  return new RepoError(
    code,
    `Cannot link ${owner._id} and ${target._id}: the ${keys.length === 0 ? 'first' : 'second'} ${message}.`,
  );
}

export async function link(
  session: Session,
  pair: Pair,
  fields: object | undefined,
  options: CallOptions,
  repoFor: (session: Session) => unknown,
): Promise<Edge> {
  checkCallOptions('repo.link', options);
  const relation = relationOf('repo.link', pair);
  const target = targetOf('repo.link', relation, pair.target);
  const unprepared = edgeStateOf(relation, target, fields);
  const isPrepared = unprepared !== undefined && needsPrepare(unprepared);
  let edge = unprepared;
  async function write(inner: Session): Promise<Edge> {
    if (isPrepared) edge = await runPrepare(unprepared, { action: 'insert', repo: repoFor(inner) });
    if (edge && !isValid(edge)) throw new InvalidChangesetError('link', new Changeset(edge));
    const entry = { action: 'link', state: stateOf(target), edge } as const;
    const plan = await writeGraph(inner, inner.budget('The link', options), () => {
      const fresh = new GraphPlan();
      fresh.addLink(pair.owner, relation, entry);
      return fresh;
    });
    const stored = plan.linkOf(entry)!.edge!.written!;
    if (edge) return writtenInstance(edge, stored) as unknown as Edge;
    const { _key: id, _id, _rev, _from, _to } = stored;
    return Object.assign(new PlainEdge(), { id, _id, _rev, _from, _to });
  }
  try {
    return await (isPrepared ? runPrepared(session, write, options) : write(session));
  } catch (error) {
    if (error instanceof Refusal) throw linkError(error, edge, pair.owner, target);
    throw error;
  }
}

export async function unlink(session: Session, pair: Pair, options: CallOptions): Promise<{ count: number }> {
  checkCallOptions('repo.unlink', options);
  const relation = relationOf('repo.unlink', pair);
  const target = targetOf('repo.unlink', relation, pair.target);
  const catalog = session.catalog([relation.owner.class]);
  const place = catalog.edges.get(relation.edgeCollection)!;
  const footprint = footprintOfDelete(catalog, place);
  const whole = { ...footprint, classes: [relation.owner.class, ...footprint.classes], needsTransaction: true };
  return runWrite(session, whole, session.budget('The unlink', options), async (writer) => {
    const statement = edgesOf(place.collection, ownerEnd(relation), [pair.owner._id], [target._id]);
    const ids = (await writer.rows<StoredDocument>(statement)).map(({ _id }) => _id);
    const deletion = new Deletion(writer, catalog);
    await deletion.plan([{ place, ids }]);
    await removeAll(writer, ids);
    await deletion.apply();
    return { count: ids.length };
  });
}
