// A row with preloads travels as `[document, related, related, …]`, each list from a subquery.
import { type RelationInfo, schemaOf } from 'arango-ecto/schema';
import { invalidQuery } from '../errors';
import { type Aql, array, attribute, filter, limit, ONE, returning, type SortKey, type Step } from '../plan/aql';
import { planCondition } from '../plan/expressions';
import { planLimit, planOrder, stepsOf } from '../plan/pipeline';
import type { Scope } from '../plan/plan';
import { followRelation, type Hop, relationsOf } from '../plan/sources/relations';
import { documents, type Planned } from '../plan/typing';
import type { PreloadNode } from '../tree/nodes';
import { loaderOf, type RowLoader } from './loaders';

/** What a query returns, and how to load it. */
export interface Output {
  readonly aql: Aql;
  readonly load: RowLoader;
}

type Instance = Record<string, unknown>;

function edgeOf({ edge: wanted }: PreloadNode, relation: RelationInfo, { edge }: Hop): Planned {
  if (typeof wanted !== 'function' && (!wanted || relation.kind === 'edge')) return edge;
  const schema = typeof wanted === 'function' ? schemaOf(wanted, '$edge') : undefined;
  if (relation.kind === 'edge' && schema?.collection === relation.edgeCollection)
    return { ...edge, typing: documents([schema]) };
  const edges =
    relation.kind === 'edge' ? `its edges are in ${relation.edgeCollection}` : 'it goes by a key and has no edges';
  throw invalidQuery(`The $edge of ${relation.owner.name}.${relation.name} does not fit: ${edges}.`);
}

function withEdge(entry: Output, edge: Planned): Output {
  const loadEdge = loaderOf(edge.typing);
  return {
    aql: array([entry.aql, edge.aql]),
    load(raw) {
      const [document, stored] = raw as unknown[];
      return Object.assign(entry.load(document) as object, { $edge: loadEdge(stored) });
    },
  };
}

function planRelated(node: PreloadNode, relation: RelationInfo, owner: Planned, outer: Scope): Output {
  const scope = outer.child();
  const steps: Step[] = [];
  const hop = followRelation(relation, owner, scope, steps, 'preload');
  const edge = edgeOf(node, relation, hop);
  scope.bind(node.bindings[0], hop.vertex);
  scope.bind(node.bindings[1], edge);
  if (node.where) steps.push(filter(planCondition(node.where, scope)));

  const sort: SortKey[] = planOrder(node.order, scope, steps);
  const position = relation.kind === 'edge' ? relation.position : undefined;
  if (position) sort.push({ by: attribute(edge.aql, position), descending: false });
  const isCut = node.limit ?? node.offset ?? (!relation.many && (relation.kind === 'edge' || relation.kind === 'has'));
  // The same data should give the same list, and the same few of a longer one.
  if (sort.length > 0 || isCut) sort.push({ by: hop.identity, descending: false });
  const all = stepsOf({ steps, sort, limit: planLimit(node) });
  if (!relation.many && isCut) all.push(limit(ONE));

  const plain = planOutput(hop.vertex, node.preloads, scope);
  const entry = node.edge ? withEdge(plain, edge) : plain;
  const loadAll = (raw: unknown): unknown[] => (raw as unknown[]).map(entry.load);
  return {
    aql: scope.plan.subquery([...all, returning(entry.aql)]),
    load: relation.many ? loadAll : (raw) => loadAll(raw)[0] ?? null,
  };
}

export function planOutput(row: Planned, preloads: readonly PreloadNode[], scope: Scope): Output {
  const loadRow = loaderOf(row.typing);
  if (preloads.length === 0) return { aql: row.aql, load: loadRow };
  const columns = preloads.flatMap((node) =>
    relationsOf(row, node.relation).map((relation) => ({ relation, ...planRelated(node, relation, row, scope) })),
  );
  return {
    aql: array([row.aql, ...columns.map(({ aql }) => aql)]),
    load(raw) {
      const values = raw as unknown[];
      const instance = loadRow(values[0]) as Instance | null;
      for (let at = 0; at < columns.length; at++) {
        const { relation, load } = columns[at]!;
        if (instance?.constructor === relation.owner.class) instance[relation.name] = load(values[at + 1]);
      }
      return instance;
    },
  };
}
