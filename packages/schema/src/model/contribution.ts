// What one class adds to a catalog, and the names in the database that it lays claim to.
import { definitionError, type SchemaError } from '../errors';
import type { Class } from '../shapes';
import { embeddedSchema } from '../types/embed';
import { sameJson } from '../types/json';
import type { Analyzer } from './analyzers';
import { type CollectionDefinition, collectionDefinition } from './collections';
import { type EdgeEnds, endsOfEdge, endsOfRelation, type GraphInfo, graphOf } from './graph-info';
import { readableEdgeRelations } from './relations';
import { type SchemaInfo, schemaOf } from './schema-info';
import { analyzersOf, type SearchCoverage } from './search-coverage';
import { type ViewInfo, viewOf } from './view-info';

/** A name, and what one class means by it. */
export interface Claim {
  readonly kind: 'document collection' | 'edge collection' | 'view' | 'graph' | 'analyzer';
  readonly name: string;
  /** The class, with the property if it is a relation's. */
  readonly by: string;
  /** Absent for a collection, which classes may share. */
  readonly definition?: object;
}

export interface Contribution {
  readonly stored?: { readonly schema: SchemaInfo; readonly definition: CollectionDefinition };
  readonly view?: ViewInfo;
  readonly graph?: GraphInfo;
  readonly edges: readonly EdgeEnds[];
  readonly claims: readonly Claim[];
  readonly reached: readonly SchemaInfo[];
}

type AnalyzerUser = { readonly coverage?: SearchCoverage };

function definedAnalyzers(users: readonly AnalyzerUser[]): Analyzer[] {
  return users.flatMap(({ coverage }) => (coverage ? analyzersOf(coverage) : [])).flatMap((it) => it.definition ?? []);
}

/** The custom analyzers that an index or a view's links need. */
export function customAnalyzers(users: readonly AnalyzerUser[]): Analyzer[] {
  return [...new Map(definedAnalyzers(users).map((analyzer) => [analyzer.name, analyzer])).values()];
}

function analyzerClaims(by: string, users: readonly AnalyzerUser[]): Claim[] {
  return [...new Set(definedAnalyzers(users))].map((it) => ({ kind: 'analyzer', name: it.name, by, definition: it }));
}

function ofSchema(schema: SchemaInfo): Contribution {
  const reached = schema.fieldList.flatMap((field) => embeddedSchema(field.type) ?? []);
  const edges = schema.kind === 'edge' ? [endsOfEdge(schema)] : [];
  const relations = [...schema.relations.values()];
  if (schema.kind === 'embedded') return { edges, claims: [], reached };
  const stored = { schema, definition: collectionDefinition(schema) };
  const claims: Claim[] = [
    { kind: `${schema.kind} collection`, name: schema.collection, by: schema.name },
    ...analyzerClaims(schema.name, schema.indexes),
  ];
  for (const relation of relations) {
    reached.push(...relation.targets);
    if (relation.kind !== 'edge') continue;
    edges.push(endsOfRelation(relation));
    claims.push({ kind: 'edge collection', name: relation.edgeCollection, by: `${schema.name}.${relation.name}` });
    if (relation.edgeSchema) reached.push(relation.edgeSchema);
  }
  return { stored, edges, claims, reached };
}

function describe(target: Class): Contribution {
  const view = viewOf(target);
  if (view) {
    const own: Claim = { kind: 'view', name: view.name, by: target.name, definition: view.definition };
    const claims = [own, ...analyzerClaims(target.name, view.links)];
    return { view, edges: [], claims, reached: view.links.map((link) => link.schema) };
  }
  const graph = graphOf(target);
  if (!graph) return ofSchema(schemaOf(target, 'The list of schemas'));
  const claims: Claim[] = [{ kind: 'graph', name: graph.name, by: target.name, definition: graph.definition }];
  return {
    graph,
    edges: [],
    claims,
    reached: [...graph.vertices, ...graph.edges.flatMap((edge) => edge.schema ?? [])],
  };
}

const described = new WeakMap<Class, Contribution>();

/** Throws if the class has a mistake. */
export function contributionOf(target: Class): Contribution {
  const contribution = described.get(target) ?? describe(target);
  described.set(target, contribution);
  return contribution;
}

/** What can be read of a class that has a mistake: its edge collections, each by itself, so that deletes clear them. */
export function remainsOf(target: Class): Contribution[] {
  const edges: EdgeEnds[] = [];
  try {
    const schema = schemaOf(target);
    edges.push(...readableEdgeRelations(schema).map(endsOfRelation));
    if (schema.kind === 'edge') edges.push(endsOfEdge(schema));
  } catch {
    // A view, a graph, or an edge class whose ends are the mistake.
  }
  return edges.map((ends) => {
    return {
      edges: [ends],
      claims: [{ kind: 'edge collection', name: ends.collection, by: target.name }],
      reached: [],
    };
  });
}

function clash({ kind, name, by }: Claim, holder: Claim): SchemaError {
  const advice = by.includes('.') ? 'Give the relation another { edge }.' : 'Rename one of them.';
  return definitionError(by, `its ${kind} ${name} has the name of the ${holder.kind} of ${holder.by}. ${advice}`);
}

/** The names that are taken. Collections and views share one namespace. */
export class Claims {
  readonly #taken = new Map<string, Claim>();

  /** Takes all of the names, or throws and takes none. */
  add(claims: readonly Claim[]): void {
    const fresh = new Map<string, Claim>();
    for (const claim of claims) {
      const { kind, name, by, definition } = claim;
      const key = kind === 'graph' || kind === 'analyzer' ? `${kind}/${name}` : name;
      const first = this.#taken.get(key) ?? fresh.get(key);
      if (!first) fresh.set(key, claim);
      else if (first.kind !== kind) throw kind === 'document collection' ? clash(first, claim) : clash(claim, first);
      else if (!sameJson(first.definition, definition)) {
        throw definitionError(by, `${first.by} has a different ${kind} that is named ${name} too. Rename one of them.`);
      }
    }
    for (const [key, claim] of fresh) this.#taken.set(key, claim);
  }
}
