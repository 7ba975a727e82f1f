import type { AnalyzerDefinition, ViewProperties } from 'arango-ecto/driver';
import { missingLinks } from 'arango-ecto/repo/internal';
import { compareAnalyzer } from '../compare/analyzers';
import { compareView } from '../compare/views';
import { codeOf } from '../errors';
import type { MigrationView } from './definitions';
import { foundAlike, quoted, type Step } from './step';

export function createAnalyzer(name: string, definition: AnalyzerDefinition): Step {
  return {
    description: `create analyzer ${quoted(name)}`,
    identity: ['createAnalyzer', name, definition],
    async run({ database, call }) {
      const stored = await database.analyzers.get(name, call);
      if (!stored) return void (await database.analyzers.create(name, definition, call));
      const advice = 'An analyzer cannot change: drop it first, or choose another name.';
      return foundAlike(`analyzer ${quoted(name)}`, compareAnalyzer(definition, stored), advice);
    },
    inverse: () => dropAnalyzer(name, definition),
  };
}

export function dropAnalyzer(name: string, definition: AnalyzerDefinition | undefined): Step {
  return {
    description: `drop analyzer ${quoted(name)}`,
    identity: ['dropAnalyzer', name],
    run: async ({ database, call }) =>
      (await database.analyzers.drop(name, { ...call, ifExists: true })) ? undefined : 'found',
    inverse: definition && (() => createAnalyzer(name, definition)),
  };
}

export function createView(name: string, view: MigrationView): Step {
  return {
    description: `create view ${quoted(name)}`,
    identity: ['createView', name, view],
    async run({ database: { views }, call }) {
      const stored = await views.get(name, call);
      if (!stored) {
        return void (await views.create(name, { ...view, ...call }).catch(async (error: unknown) => {
          // A server may keep a view whose link it refused.
          if (codeOf(error) === 'bad_request') await views.drop(name, { ifExists: true });
          throw error;
        }));
      }
      // An attempt that was cut off may have left links out.
      const links = missingLinks(view, stored);
      const { mutable, immutable } = compareView(view, { ...stored, links: { ...stored.links, ...links } });
      const outcome = foundAlike(`view ${quoted(name)}`, [...immutable, ...mutable], 'Alter it, or drop it first.');
      if (links) await views.update(name, { links }, call);
      return outcome;
    },
    inverse: () => dropView(name, view),
  };
}

export function dropView(name: string, view: MigrationView | undefined): Step {
  return {
    description: `drop view ${quoted(name)}`,
    identity: ['dropView', name],
    run: async ({ database, call }) =>
      (await database.views.drop(name, { ...call, ifExists: true })) ? undefined : 'found',
    inverse: view && (() => createView(name, view)),
  };
}

export function alterView(name: string, changes: ViewProperties, from: ViewProperties | undefined): Step {
  return {
    description: `alter view ${quoted(name)}: ${Object.keys(changes).join(', ')}`,
    identity: ['alterView', name, changes],
    // A search-alias view has nothing but its list of indexes, to which a merge could only add.
    run: async ({ database: { views }, call }) =>
      void (await (changes.indexes ? views.replace(name, changes, call) : views.update(name, changes, call))),
    inverse: from && (() => alterView(name, from, changes)),
  };
}

export function renameView(name: string, newName: string): Step {
  return {
    description: `rename view ${quoted(name)} to ${quoted(newName)}`,
    identity: ['renameView', name, newName],
    async run({ database: { views }, call }) {
      if ((await views.exists(name)) || !(await views.exists(newName))) await views.rename(name, newName, call);
    },
    inverse: () => renameView(newName, name),
  };
}
