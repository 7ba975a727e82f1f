import type { CollectionProperties, CollectionSettings } from 'arango-ecto/driver';
import { compareCollection } from '../compare/collections';
import { rewriteInBatches } from './batches';
import { foundAlike, quoted, type Step, type StepContext } from './step';

export function createCollection(name: string, properties: CollectionProperties): Step {
  const what = `${properties.type === 'edge' ? 'edge ' : ''}collection ${quoted(name)}`;
  return {
    description: `create ${what}`,
    identity: ['createCollection', name, properties],
    async run({ database, call }) {
      const stored = await database.collections.get(name, call);
      if (!stored) return void (await database.collections.create(name, { ...properties, ...call }));
      const { mutable, immutable } = compareCollection(properties, stored);
      return foundAlike(what, [...immutable, ...mutable], 'Make the step describe it, and then alter it.');
    },
    inverse: () => dropCollection(name, properties),
  };
}

export function dropCollection(name: string, properties: CollectionProperties | undefined): Step {
  return {
    description: `drop collection ${quoted(name)}`,
    identity: ['dropCollection', name],
    async run({ database, log, call }) {
      const existed = await database.collections.drop(name, {
        ...call,
        ifExists: true,
        isSystem: properties?.isSystem,
      });
      await log.changePostponed((all) => all.filter(({ collection }) => collection !== name));
      return existed ? undefined : 'found';
    },
    inverse: properties && (() => createCollection(name, properties)),
  };
}

export function alterCollection(
  name: string,
  settings: CollectionSettings,
  from: CollectionSettings | undefined,
): Step {
  return {
    description: `alter collection ${quoted(name)}: ${Object.keys(settings).join(', ')}`,
    identity: ['alterCollection', name, settings],
    run: async ({ database, call }) => void (await database.collections.update(name, settings, call)),
    inverse: from && (() => alterCollection(name, from, settings)),
  };
}

/** The server leaves the old name in `_from` and `_to`, which would cut every edge. */
async function redirectEdges(context: StepContext, edges: string, name: string, newName: string): Promise<void> {
  await rewriteInBatches(context, {
    collection: edges,
    condition: (bind) => `STARTS_WITH(doc._from, ${bind(`${name}/`)}) OR STARTS_WITH(doc._to, ${bind(`${name}/`)})`,
    change(bind) {
      const redirected = (id: string): string =>
        `(STARTS_WITH(${id}, ${bind(`${name}/`)}) ? CONCAT(${bind(`${newName}/`)}, PARSE_IDENTIFIER(${id}).key) : ${id})`;
      return `UPDATE doc WITH { _from: ${redirected('doc._from')}, _to: ${redirected('doc._to')} }`;
    },
  });
}

export function renameCollection(name: string, newName: string): Step {
  return {
    description: `rename collection ${quoted(name)} to ${quoted(newName)}`,
    identity: ['renameCollection', name, newName],
    async run(context) {
      const { collections } = context.database;
      const isRenamed = !(await collections.exists(name)) && (await collections.exists(newName));
      if (!isRenamed) await collections.rename(name, newName, context.call);
      await context.begin();
      await context.log.changePostponed((all) =>
        all.map((it) => (it.collection === name ? { ...it, collection: newName } : it)),
      );
      const edgeCollections = (await collections.list()).filter(({ type }) => type === 'edge');
      for (const edges of edgeCollections) await redirectEdges(context, edges.name, name, newName);
    },
    inverse: () => renameCollection(newName, name),
  };
}
