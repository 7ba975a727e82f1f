import type { ViewProperties } from 'arango-ecto/driver';
import { compareAnalyzer } from '../compare/analyzers';
import { pick } from '../compare/properties';
import { analyzersIn } from '../compare/search';
import { compareView, differingLinks, linkOf } from '../compare/views';
import type { MigrationView } from '../steps/definitions';
import { quoted } from '../steps/step';
import { type Draft, MAKING_WAY, rebuilding } from './draft';

export function diffAnalyzers(draft: Draft): void {
  const { wanted, stored } = draft;
  for (const [name, analyzer] of wanted.analyzers) {
    const existing = stored.analyzers.get(name);
    const differences = existing && compareAnalyzer(analyzer, existing);
    if (differences?.length === 0) continue;
    if (differences) {
      draft.clearedAnalyzers.add(name);
      draft.add('clear analyzers', 'dropAnalyzer', [name, existing], rebuilding(differences));
    }
    draft.add('analyzers', 'createAnalyzer', [name, analyzer]);
  }
  // A class may name an analyzer that it does not define.
  const indexes = [...wanted.collections.values()].flatMap((collection) => collection.indexes);
  const named = new Set([...wanted.analyzers.keys(), ...[...wanted.views.values(), ...indexes].flatMap(analyzersIn)]);
  for (const [name, analyzer] of stored.analyzers) {
    if (named.has(name) || !draft.dropsExtra(`the analyzer ${quoted(name)}`)) continue;
    draft.add('drop analyzers', 'dropAnalyzer', [name, analyzer]);
  }
}

function isInTheWay({ clearedAnalyzers, clearedIndexes }: Draft, view: MigrationView): boolean {
  return (
    analyzersIn(view).some((analyzer) => clearedAnalyzers.has(analyzer)) ||
    (view.indexes ?? []).some(({ collection, index }) => clearedIndexes.has(`${collection}/${index}`))
  );
}

function diffView(draft: Draft, name: string, wanted: MigrationView, stored: MigrationView): void {
  const { mutable, immutable } = compareView(wanted, stored);
  if (immutable.length > 0 || isInTheWay(draft, stored)) {
    draft.add('clear views', 'dropView', [name, stored], immutable.length > 0 ? rebuilding(immutable) : MAKING_WAY);
    draft.add('views', 'createView', [name, wanted]);
  } else if (mutable.length > 0) {
    // The server indexes a collection anew for every link that it is sent, so only those that differ are.
    const linked = differingLinks(wanted, stored);
    const partOf = (view: MigrationView): ViewProperties =>
      pick({ ...view, links: Object.fromEntries(linked.map((it) => [it, linkOf(view, it)])) }, mutable);
    draft.add('views', 'alterView', [name, partOf(wanted), { from: partOf(stored) }]);
  }
}

export function diffViews(draft: Draft): void {
  for (const [name, wanted] of draft.wanted.views) {
    const stored = draft.stored.views.get(name);
    if (stored) diffView(draft, name, wanted, stored);
    else draft.add('views', 'createView', [name, wanted]);
  }
  for (const [name, view] of draft.stored.views) {
    if (draft.wanted.views.has(name)) continue;
    if (draft.dropsExtra(`the view ${quoted(name)}`)) draft.add('clear views', 'dropView', [name, view]);
    else diffView(draft, name, view, view);
  }
}
