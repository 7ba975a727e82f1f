import { type CallOptions, type Database, DriverError } from 'arango-ecto/driver';
import { compareIndex, standsInFor } from '../compare/indexes';
import { MigrationError } from '../errors';
import type { PostponedIndex } from '../log/log';
import type { NamedIndex } from './definitions';
import { foundAlike, quoted, type Step, type StepContext } from './step';

const COUNT_VECTORS =
  'FOR doc IN @@collection FILTER IS_ARRAY(doc.@path) LIMIT @needed COLLECT WITH COUNT INTO found RETURN found';
const ADVICE: Partial<Record<string, string>> = {
  vector: 'It needs ArangoDB 3.12.4 or later with vector indexes on, and a vector in every document unless sparse.',
  unique: 'Remove the duplicates first. Unless the index is sparse, missing values count as duplicates too.',
};

const labelOf = (collection: string, name: string): string => `index ${quoted(name)} on ${quoted(collection)}`;

/** Why a vector index cannot be built yet; undefined for any index that can. Without a database, none is stored. */
export async function reasonToPostpone(
  database: Database | undefined,
  { collection, index }: PostponedIndex,
  call: CallOptions = {},
): Promise<string | undefined> {
  if (index.type !== 'vector') return undefined;
  const { nLists } = (index.params ?? {}) as { nLists?: unknown };
  const needed = typeof nLists === 'number' ? nLists : 1;
  const bindVars = { '@collection': collection, path: String(index.fields[0]).split('.'), needed };
  const cursor = await database?.query<number>(COUNT_VECTORS, bindVars, { ...call, readOnly: true });
  const found = (await cursor?.first()) ?? 0;
  if (found >= needed) return undefined;
  return (
    `The vector ${labelOf(collection, index.name)} cannot be built yet: the server trains it on stored vectors, ` +
    `and needs ${needed} (nLists) where there are ${found}.`
  );
}

/** Gives `found` if the server has an equal index under another name, as it then makes no second one. */
export async function buildIndex(
  database: Database,
  { collection, index }: PostponedIndex,
  call: CallOptions,
): Promise<'found' | void> {
  const { indexes } = database.collection(collection);
  const label = labelOf(collection, index.name);
  const refusal = (reason: unknown, cause?: unknown): MigrationError => {
    const advice = ADVICE[index.type === 'vector' ? 'vector' : 'unique'];
    return new MigrationError('definition_conflict', `The ${label} cannot be built: ${reason}. ${advice}`, { cause });
  };
  const built = await indexes.create(index, call).catch((error: unknown) => {
    if (!(error instanceof DriverError) || error.category === 'unavailable' || !error.serverMessage) throw error;
    throw index.type === 'vector' || error.code === 'unique_violation' ? refusal(error.serverMessage, error) : error;
  });
  if (built.name !== index.name) {
    return foundAlike(`${label}, named ${quoted(built.name)},`, compareIndex(index, built), 'Drop it first.');
  }
  // Newer servers report a failed training as a success with an unusable index.
  if (built.trainingState !== 'unusable' || !built.errorMessage) return;
  await indexes.drop(index.name, { ifExists: true });
  throw refusal(built.errorMessage);
}

export function forgetPostponed({ log }: Pick<StepContext, 'log'>, collection: string, name: string): Promise<boolean> {
  return log.changePostponed((all) => all.filter((it) => it.collection !== collection || it.index.name !== name));
}

export function createIndex(collection: string, index: NamedIndex): Step {
  const label = labelOf(collection, index.name);
  return {
    description: `create ${label}`,
    identity: ['createIndex', collection, index],
    async run(context) {
      const { database, log, call } = context;
      const all = await database.collection(collection).indexes.list(call);
      const stored = all.find(({ name }) => name === index.name) ?? all.find((it) => standsInFor(index, it));
      if (stored) return foundAlike(labelOf(collection, stored.name), compareIndex(index, stored), 'Drop it first.');
      if (index.type === 'vector') await forgetPostponed(context, collection, index.name);
      if (!(await reasonToPostpone(database, { collection, index }, call))) {
        return buildIndex(database, { collection, index }, call);
      }
      await log.changePostponed((postponed) => [...postponed, { collection, index }]);
    },
    inverse: () => dropIndex(collection, index),
  };
}

export function dropIndex(collection: string, index: string | NamedIndex): Step {
  const name = typeof index === 'string' ? index : index.name;
  return {
    description: `drop ${labelOf(collection, name)}`,
    identity: ['dropIndex', collection, name],
    async run(context) {
      const { indexes } = context.database.collection(collection);
      const existed = await indexes.drop(name, { ...context.call, ifExists: true });
      return (await forgetPostponed(context, collection, name)) || existed ? undefined : 'found';
    },
    inverse: typeof index === 'string' ? undefined : () => createIndex(collection, index),
  };
}
