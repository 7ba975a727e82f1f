import type { GraphDefinition } from 'arango-ecto/driver';
import { compareGraph, orphansOf, sameEnds } from '../compare/graphs';
import { MigrationError } from '../errors';
import { foundAlike, quoted, type Step, type StepContext } from './step';

export function createGraph(name: string, definition: GraphDefinition): Step {
  return {
    description: `create graph ${quoted(name)}`,
    identity: ['createGraph', name, definition],
    async run({ database, call }) {
      const stored = await database.graphs.get(name, call);
      if (!stored) return void (await database.graphs.create(name, { ...definition, ...call }));
      return foundAlike(`graph ${quoted(name)}`, compareGraph(definition, stored), 'Alter it instead.');
    },
    inverse: () => dropGraph(name, definition),
  };
}

export function dropGraph(name: string, definition: GraphDefinition | undefined): Step {
  return {
    description: `drop graph ${quoted(name)}`,
    identity: ['dropGraph', name],
    run: async ({ database, call }) =>
      (await database.graphs.drop(name, { ...call, ifExists: true })) ? undefined : 'found',
    inverse: definition && (() => createGraph(name, definition)),
  };
}

async function reshape(context: StepContext, name: string, wanted: GraphDefinition): Promise<void> {
  const { graphs } = context.database;
  const { call } = context;
  let graph = await graphs.get(name, call);
  if (!graph) throw new MigrationError('definition_conflict', `There is no graph ${quoted(name)}. Create it first.`);
  const before = new Map(graph.edgeDefinitions.map((edges) => [edges.collection, edges]));
  await context.begin();
  for (const edges of wanted.edgeDefinitions ?? []) {
    const stored = before.get(edges.collection);
    before.delete(edges.collection);
    if (!stored) graph = await graphs.addEdgeDefinition(name, edges, call);
    else if (!sameEnds(edges, stored)) graph = await graphs.replaceEdgeDefinition(name, edges, call);
  }
  for (const collection of before.keys()) graph = await graphs.removeEdgeDefinition(name, collection, call);

  // The server turns the vertex collections that no edges reach any more into orphans.
  const orphans = new Set(orphansOf(wanted));
  for (const orphan of graph.orphanCollections) {
    if (!orphans.delete(orphan)) await graphs.removeVertexCollection(name, orphan, call);
  }
  for (const orphan of orphans) await graphs.addVertexCollection(name, orphan, call);
}

export function alterGraph(name: string, definition: GraphDefinition, from: GraphDefinition | undefined): Step {
  return {
    description: `alter graph ${quoted(name)}`,
    identity: ['alterGraph', name, definition],
    run: (context) => reshape(context, name, definition),
    inverse: from && (() => alterGraph(name, from, definition)),
  };
}
