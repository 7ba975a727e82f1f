import type { Database } from 'arango-ecto/driver';
import type { Catalog } from 'arango-ecto/schema';
import { compareGraph } from '../compare/graphs';
import type { Difference, DifferenceNote, DiffOptions } from '../results';
import { Migration } from '../steps/migration';
import { quoted } from '../steps/step';
import { diffCollections } from './collections';
import { type Call, Draft } from './draft';
import { diffIndexes } from './indexes';
import { diffAnalyzers, diffViews } from './search';
import { emptyStructure, structureOfClasses, structureOfDatabase } from './structure';

/** The calls of a migration that would make a database fit the classes, and what they leave undone. */
export interface Plan {
  steps: Call[];
  notes: DifferenceNote[];
}

function diffGraphs(draft: Draft): void {
  for (const [name, wanted] of draft.wanted.graphs) {
    const from = draft.stored.graphs.get(name);
    if (!from) draft.add('graphs', 'createGraph', [name, wanted]);
    else if (compareGraph(wanted, from).length > 0) draft.add('alter graphs', 'alterGraph', [name, wanted, { from }]);
  }
  for (const [name, graph] of draft.stored.graphs) {
    if (draft.wanted.graphs.has(name) || !draft.dropsExtra(`the graph ${quoted(name)}`)) continue;
    draft.add('clear graphs', 'dropGraph', [name, graph]);
  }
}

export async function planDifference(database: Database, catalog: Catalog, options: DiffOptions): Promise<Plan> {
  const stored = options.fromEmpty ? emptyStructure() : await structureOfDatabase(database);
  const draft = new Draft(structureOfClasses(catalog), stored, options.drop === true);
  // Analyzers, then indexes, then views: each must know which of the former are rebuilt.
  diffAnalyzers(draft);
  diffCollections(draft);
  await diffIndexes(draft, database);
  diffViews(draft);
  diffGraphs(draft);
  return { steps: draft.calls, notes: draft.notes };
}

/** In the words that running the migration will use. */
export function describePlan({ steps: calls, notes }: Plan): Difference {
  const steps: string[] = [];
  const migration = new Migration((step) => steps.push(step.description));
  for (const { method, args } of calls) Reflect.apply(migration[method], migration, args);
  return { steps, notes };
}
