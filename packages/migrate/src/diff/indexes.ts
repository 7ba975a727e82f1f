import type { Database } from 'arango-ecto/driver';
import { compareIndex, standsInFor } from '../compare/indexes';
import { analyzersIn } from '../compare/search';
import type { NamedIndex } from '../steps/definitions';
import { reasonToPostpone } from '../steps/indexes';
import { quoted } from '../steps/step';
import { type Draft, MAKING_WAY, rebuilding } from './draft';

function clear(draft: Draft, collection: string, index: NamedIndex, comment?: string): void {
  draft.clearedIndexes.add(`${collection}/${index.name}`);
  draft.add('clear indexes', 'dropIndex', [collection, index], comment);
}

function usesClearedAnalyzer(draft: Draft, index: NamedIndex): boolean {
  return analyzersIn(index).some((analyzer) => draft.clearedAnalyzers.has(analyzer));
}

/** Why the stored index cannot stay for the wanted one. */
function reasonToRebuild(draft: Draft, collection: string, wanted: NamedIndex, stored: NamedIndex): string | undefined {
  const differences = compareIndex(wanted, stored);
  const isAliased = [...draft.wanted.views.values()].some(({ indexes }) =>
    indexes?.some((it) => it.collection === collection && it.index === wanted.name),
  );
  if (wanted.name !== stored.name && isAliased) differences.push('name');
  if (differences.length > 0) return rebuilding(differences);
  return usesClearedAnalyzer(draft, stored) ? MAKING_WAY : undefined;
}

function diffExtra(draft: Draft, collection: string, index: NamedIndex): void {
  const isInTheWay = usesClearedAnalyzer(draft, index);
  // Those of a collection that no class describes share its fate, and its note.
  const isDropped = draft.wanted.collections.has(collection)
    ? draft.dropsExtra(`the index ${quoted(index.name)} on ${quoted(collection)}`)
    : draft.mayDrop;
  if (isInTheWay) clear(draft, collection, index, isDropped ? undefined : MAKING_WAY);
  if (isInTheWay && !isDropped) draft.add('indexes', 'createIndex', [collection, index]);
  if (!isInTheWay && isDropped) draft.add('drop indexes', 'dropIndex', [collection, index]);
}

async function diffCollection(draft: Draft, collection: string, database: Database | undefined): Promise<void> {
  const wanted = draft.wanted.collections.get(collection)?.indexes ?? [];
  const stored = draft.stored.collections.get(collection)?.indexes ?? [];
  const unclaimed = new Set(stored.filter(({ name }) => !wanted.some((index) => index.name === name)));
  for (const [at, index] of wanted.entries()) {
    // A server makes no second index for one that it has under another name.
    const match = stored.find(({ name }) => name === index.name) ?? [...unclaimed].find((it) => standsInFor(index, it));
    const hasTwin = (other: NamedIndex, position: number): boolean =>
      position !== at && standsInFor(index, other) && (position < at || stored.some(({ name }) => name === other.name));
    if (match) unclaimed.delete(match);
    const reason = match && reasonToRebuild(draft, collection, index, match);
    if (match ? !reason : wanted.some(hasTwin)) continue;

    const obstacle = await reasonToPostpone(database, { collection, index });
    if (obstacle) {
      const advice = 'Store them, then migrate; if it is still missing, generate again.';
      draft.notes.push({ kind: 'postponed', message: `${obstacle} ${advice}` });
      continue;
    }
    if (match) clear(draft, collection, match, reason);
    draft.add('indexes', 'createIndex', [collection, index]);
  }
  for (const index of unclaimed) diffExtra(draft, collection, index);
}

export async function diffIndexes(draft: Draft, database: Database): Promise<void> {
  const { wanted, stored } = draft;
  for (const collection of new Set([...wanted.collections.keys(), ...stored.collections.keys()])) {
    await diffCollection(draft, collection, stored.collections.has(collection) ? database : undefined);
  }
}
