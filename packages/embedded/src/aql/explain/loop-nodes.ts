import type { Collection, Index } from '../../storage';
import type { ValueObject } from '../../values';
import { depthOf, edgeCollectionsOf, graphName, type GraphLoop } from '../check/bind-graph';
import { optionsOf } from '../check/options';
import type { QueryContext } from '../execute/context';
import { readTraversalOptions } from '../graph/options';
import { shareOf } from '../plan/choose-index';
import type { Constraint } from '../plan/constraints';
import type { Step } from '../plan/plan';
import type { Expression, ForStatement, Variable } from '../syntax/ast';
import { reference } from '../syntax/walk';
import { expressionJson, variableJson } from './syntax-json';

/** The attributes of a plan node, and a guess at how many rows it gives for each that it takes. */
export interface LoopNode {
  readonly attributes: ValueObject;
  readonly fanOut: number;
}

/** What a server, too, assumes of an array whose length it cannot know. */
const UNKNOWN_LENGTH = 100;
const DIRECTION_NUMBERS = { ANY: 0, INBOUND: 1, OUTBOUND: 2 };

function indexJson({ id, name, type, fields, unique, sparse, properties }: Index): ValueObject {
  return { id, name, type, fields: [...fields], unique, sparse, ...properties };
}

function constraintJson({ field, operator, operand }: Constraint, variable: Variable): ValueObject {
  const access = (object: Expression, name: string): Expression => ({ kind: 'attribute', object, name });
  const attribute = field.path.reduce(access, reference(variable));
  if (!field.expansion) return expressionJson({ kind: 'comparison', operator, left: attribute, right: operand });
  const projection = field.expansion.reduce(access, reference(variable));
  const right: Expression = { kind: 'expansion', source: attribute, levels: 1, element: variable, projection };
  return expressionJson({ kind: 'comparison', operator: 'IN', left: operand, right });
}

export function collectionJson({ database, name }: Collection): ValueObject {
  return { database: database.name, collection: name };
}

/** A loop over a collection or a view. */
export function sourceNode(name: string, step: Step<ForStatement>, context: QueryContext): LoopNode {
  const { statement, access, search } = step;
  const outVariable = variableJson(statement.variable);
  if (search) return { attributes: { outVariable, ...search.source.explain() }, fanOut: UNKNOWN_LENGTH };

  const collection = context.database.collection(name);
  const { count } = context.read(collection);
  const common = { outVariable, ...collectionJson(collection), projections: [], producesResult: true };
  if (!access) return { attributes: { type: 'EnumerateCollectionNode', ...common, random: false }, fanOut: count };

  const branches = access.lookups.map(({ equalities, bounds }) => ({
    type: 'n-ary and',
    subNodes: [...equalities, ...bounds].map((constraint) => constraintJson(constraint, statement.variable)),
  }));
  const attributes: ValueObject = {
    type: 'IndexNode',
    ...common,
    // As on a server, an entry for each branch of the condition, in which the edge index shows only the end it uses.
    indexes: access.lookups.map(({ shape }) => ({
      ...indexJson(shape.index),
      ...(shape.index.type === 'edge' && { fields: shape.fields.map(({ path }) => path.join('.')) }),
    })),
    condition: branches.some(({ subNodes }) => subNodes.length > 0) ? { type: 'n-ary or', subNodes: branches } : {},
    sorted: true,
    ascending: access.order !== 'descending',
    reverse: access.order === 'descending',
  };
  return { attributes, fanOut: Math.ceil(count * Math.min(shareOf(access), 1)) };
}

export function arrayLength(source: Expression): number {
  if (source.kind === 'literal' && Array.isArray(source.value)) return source.value.length;
  if (source.kind === 'array') return source.items.length;
  if (source.kind !== 'range' || source.from.kind !== 'literal' || source.to.kind !== 'literal') return UNKNOWN_LENGTH;
  return Math.abs(Math.trunc(Number(source.to.value) - Number(source.from.value)) || 0) + 1;
}

export function graphNode(statement: GraphLoop, context: QueryContext): LoopNode {
  const { database } = context;
  const edges = edgeCollectionsOf(statement, context);
  const names = edges.map(({ name }) => name);
  const named = statement.subject.kind === 'graph' ? database.graph(graphName(statement.subject.name)) : undefined;
  const edgeIndexes = names.flatMap((name) => database.collection(name).indexes.filter(({ type }) => type === 'edge'));
  const [minDepth, maxDepth] = depthOf(statement);
  const attributes = {
    ...graphOutputs(statement),
    database: database.name,
    graph: named?.name ?? names,
    edgeCollections: names,
    vertexCollections: [...(named?.vertexCollections ?? [])],
    directions: edges.map(({ direction }) => DIRECTION_NUMBERS[direction]),
    indexes: { base: edgeIndexes.map(indexJson), levels: {} },
    options: {
      ...optionsOf(statement),
      ...(statement.kind === 'traversal' && readTraversalOptions(optionsOf(statement))),
      minDepth,
      maxDepth,
    },
  };
  const edgeCount = names.reduce((sum, name) => sum + context.read(database.collection(name)).count, 0);
  return { attributes, fanOut: Math.min(edgeCount, UNKNOWN_LENGTH) };
}

function graphOutputs(statement: GraphLoop): ValueObject {
  const output = (name: string, variable?: Variable): ValueObject =>
    variable ? { [name]: variableJson(variable) } : {};
  const edge = output('edgeOutVariable', statement.edge);
  if (statement.kind === 'traversal') {
    const prune = statement.prune && { expression: expressionJson(statement.prune) };
    const outputs = { ...output('vertexOutVariable', statement.vertex), ...output('pathOutVariable', statement.path) };
    return { type: 'TraversalNode', ...outputs, ...edge, ...prune };
  }
  return statement.type === 'SHORTEST_PATH'
    ? { type: 'ShortestPathNode', ...output('vertexOutVariable', statement.variable), ...edge }
    : {
        type: 'EnumeratePathsNode',
        shortestPathType: statement.type,
        ...output('pathOutVariable', statement.variable),
      };
}
