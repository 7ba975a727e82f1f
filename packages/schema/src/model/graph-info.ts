import { lineage } from '../decorators/declarations';
import type { GraphDeclaration } from '../decorators/graphs';
import { definitionError } from '../errors';
import type { Class } from '../shapes';
import { callThunk, checkOptions } from './checks';
import { type EdgeRoute, resolveTargets } from './relations';
import { type SchemaInfo, schemaOf } from './schema-info';

/** An edge collection and the classes that it joins. */
export interface EdgeEnds {
  readonly collection: string;
  readonly schema: SchemaInfo | undefined;
  readonly from: readonly SchemaInfo[];
  readonly to: readonly SchemaInfo[];
}

/** A named graph in the form that the server takes. */
export interface GraphDefinition {
  name: string;
  edgeDefinitions: { collection: string; from: string[]; to: string[] }[];
  orphanCollections: string[];
}

export interface GraphInfo {
  readonly class: Class;
  readonly name: string;
  readonly edges: readonly EdgeEnds[];
  readonly vertices: readonly SchemaInfo[];
  readonly definition: GraphDefinition;
}

export function endsOfRelation({ edgeCollection, edgeSchema, direction, owner, targets }: EdgeRoute): EdgeEnds {
  const [from, to] = direction === 'outbound' ? [[owner], targets] : [targets, [owner]];
  return { collection: edgeCollection, schema: edgeSchema, from, to };
}

export function endsOfEdge(schema: SchemaInfo): EdgeEnds {
  return { collection: schema.collection, schema, ...schema.ends! };
}

/** One entry for each collection, with every end that any of its uses declares. */
export function mergeEnds(uses: readonly EdgeEnds[]): Map<string, EdgeEnds> {
  const merged = new Map<string, EdgeEnds>();
  for (const use of uses) {
    const known = merged.get(use.collection) ?? use;
    merged.set(use.collection, {
      collection: use.collection,
      schema: known.schema ?? use.schema,
      from: [...new Set([...known.from, ...use.from])],
      to: [...new Set([...known.to, ...use.to])],
    });
  }
  return merged;
}

function resolveEdge(entry: unknown, where: string): EdgeEnds {
  const schema = schemaOf((Array.isArray(entry) ? entry[0] : entry) as Class, where);
  const relation = Array.isArray(entry) ? schema.relations.get(entry[1]) : undefined;
  if (relation?.kind === 'edge') return endsOfRelation(relation);
  if (schema.kind === 'edge' && !Array.isArray(entry)) return endsOfEdge(schema);
  const given = Array.isArray(entry) ? `${schema.name}.${String(entry[1])}` : schema.name;
  throw definitionError(where, `${given} is neither an edge class nor a relation over edges.`);
}

const collectionsOf = (schemas: readonly SchemaInfo[]): string[] =>
  [...new Set(schemas.map((schema) => schema.collection))].sort();

function describeGraph(target: Class, { name, options }: GraphDeclaration): GraphInfo {
  checkOptions(target.name, options, ['edges', 'orphans']);
  const where = `${target.name}.edges`;
  const entries = callThunk(options.edges, where);
  if (!Array.isArray(entries)) throw definitionError(where, 'it must give a list, as in () => [Follows].');
  const edges = [...mergeEnds(entries.map((entry) => resolveEdge(entry, where))).values()];
  const joined = edges.flatMap(({ from, to }) => [...from, ...to]);
  const orphans = options.orphans ? resolveTargets(options.orphans, `${target.name}.orphans`) : [];
  const definition = {
    name,
    edgeDefinitions: edges.map((it) => ({
      collection: it.collection,
      from: collectionsOf(it.from),
      to: collectionsOf(it.to),
    })),
    orphanCollections: collectionsOf(orphans.filter((orphan) => !joined.includes(orphan))),
  };
  return { class: target, name, edges, vertices: [...new Set([...joined, ...orphans])], definition };
}

const described = new WeakMap<Class, GraphInfo | null>();

/** Describes a class with `@NamedGraph`, once. Undefined for anything else. */
export function graphOf(target: Class): GraphInfo | undefined {
  if (typeof target !== 'function') return undefined;
  if (!described.has(target)) {
    const declaration = lineage(target).findLast((it) => it.graph)?.graph;
    described.set(target, declaration ? describeGraph(target, declaration) : null);
  }
  return described.get(target) ?? undefined;
}
