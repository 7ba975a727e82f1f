// Each of these steps selects only the documents that it has yet to change, so repeating it goes on where it stopped.
import { type DocumentData, DriverError, type Stored } from 'arango-ecto/driver';
import { MigrationError } from '../errors';
import { count, type Fragment, inBatches, INTO_SELECTION, rewriteInBatches, select, type Selection } from './batches';
import type { Backfill, BatchOptions, RenameFieldOptions } from './definitions';
import { quoted, type Step, type StepContext } from './step';

type Path = readonly string[];
type Bind = Parameters<Fragment>[0];

const EXAMPLES = 5;

const nameOf = (path: Path): string => path.map(quoted).join('.');
const valueAt = (bind: Bind, path: Path): string => (path.length > 0 ? `doc.${bind(path)}` : 'doc');
const has = (bind: Bind, path: Path): string => `HAS(${valueAt(bind, path.slice(0, -1))}, ${bind(path.at(-1))})`;

function without(bind: Bind, object: string, [name, ...rest]: Path): string {
  if (rest.length === 0) return `UNSET(${object}, ${bind(name)})`;
  return `MERGE(${object}, { [${bind(name)}]: ${without(bind, `${object}[${bind(name)}]`, rest)} })`;
}

function withValue(bind: Bind, object: string, [name, ...rest]: Path, value: string): string {
  const inner = rest.length === 0 ? value : withValue(bind, `NOT_NULL(${object}[${bind(name)}], {})`, rest, value);
  return `MERGE(${object}, { [${bind(name)}]: ${inner} })`;
}

function patch(bind: Bind, path: Path, value: string): string {
  return path.reduceRight((inner, name) => `{ [${bind(name)}]: ${inner} }`, value);
}

/** Holds for a document in which moving the value would destroy another. */
function clash(bind: Bind, from: Path, to: Path, onConflict: RenameFieldOptions['onConflict']): string {
  const parents = to.slice(1).map((_, depth) => valueAt(bind, to.slice(0, depth + 1)));
  const reasons = parents.map((parent) => `(${parent} != null AND !IS_OBJECT(${parent}))`);
  if (onConflict === 'fail') {
    const [source, target] = [valueAt(bind, from), valueAt(bind, to)];
    reasons.push(`(${source} != null AND ${target} != null AND ${source} != ${target})`);
  }
  return `(${reasons.join(' OR ') || 'false'})`;
}

async function refuseClashes(context: StepContext, clashing: Selection, from: Path, to: Path): Promise<void> {
  const total = await count(context, clashing);
  if (total === 0) return;
  const examples = await select<string>(context, clashing, () => `LIMIT ${EXAMPLES} RETURN doc._id`, {
    readOnly: true,
  });
  throw new MigrationError(
    'field_conflict',
    `Moving ${nameOf(from)} would overwrite another value at ${nameOf(to)} in ${total} of the documents, such as ` +
      `${(await examples.all()).join(', ')}. Settle those first, or choose with onConflict: 'keep' or 'overwrite'.`,
  );
}

export function renameField(collection: string, from: Path, to: Path, options: RenameFieldOptions): Step {
  const { batchSize, onConflict = 'fail' } = options;
  const clashes: Fragment = (bind) => clash(bind, from, to, onConflict);
  const clashing: Selection = { collection, condition: (bind) => `${has(bind, from)} AND ${clashes(bind)}` };
  return {
    description: `rename field ${nameOf(from)} to ${nameOf(to)} in ${quoted(collection)}`,
    identity: ['renameField', collection, from, to],
    async run(context) {
      await refuseClashes(context, clashing, from, to);
      await rewriteInBatches(context, {
        collection,
        batchSize,
        condition: (bind) => `${has(bind, from)} AND !${clashes(bind)}`,
        change(bind) {
          const candidates = (onConflict === 'keep' ? [to, from] : [from, to]).map((path) => valueAt(bind, path));
          const moved = withValue(bind, 'others', to, `NOT_NULL(${candidates.join(', ')})`);
          return `LET others = ${without(bind, 'doc', from)} REPLACE doc WITH ${moved}`;
        },
      });
      // The application may have written such a document meanwhile.
      await refuseClashes(context, clashing, from, to);
    },
    inverse: () => renameField(collection, to, from, { batchSize }),
  };
}

export function removeField(collection: string, path: Path, { batchSize }: BatchOptions): Step {
  return {
    description: `remove field ${nameOf(path)} from ${quoted(collection)}`,
    identity: ['removeField', collection, path],
    run: (context) =>
      rewriteInBatches(context, {
        collection,
        batchSize,
        condition: (bind) => has(bind, path),
        change: (bind) => `REPLACE doc WITH ${without(bind, 'doc', path)}`,
      }),
  };
}

async function fillComputed(
  context: StepContext,
  batch: Selection & { keys: string[] },
  path: Path,
  compute: (document: Stored<DocumentData>) => unknown,
): Promise<void> {
  const documents = await select<Stored<DocumentData>>(context, batch, () => 'RETURN doc', { readOnly: true });
  const computed = new Map<string, { revision: string; value: unknown }>();
  for (const document of await documents.all()) {
    const { _key, _rev: revision } = document;
    const value = await compute(document);
    if (value != null) computed.set(_key, { revision, value });
  }
  const write: Fragment = (bind) =>
    `LET computed = ${bind(Object.fromEntries(computed))}[doc._key] FILTER computed.revision == doc._rev ` +
    `UPDATE doc WITH ${patch(bind, path, 'computed.value')} ${INTO_SELECTION} RETURN true`;
  const written = await (await select(context, { ...batch, keys: [...computed.keys()] }, write)).all();
  if (written.length === computed.size) return;
  throw new DriverError('stale_revision', 'Documents kept changing while their values were computed.');
}

export function backfill(collection: string, path: Path, fill: Backfill): Step {
  const selection: Selection = {
    collection,
    batchSize: fill.batchSize,
    condition: (bind) => `IS_OBJECT(${valueAt(bind, path.slice(0, -1))}) AND ${valueAt(bind, path)} == null`,
  };
  return {
    description: `back-fill field ${nameOf(path)} in ${quoted(collection)}`,
    identity: ['backfill', collection, path],
    run(context) {
      if ('compute' in fill) {
        return inBatches(context, selection, (keys) =>
          fillComputed(context, { ...selection, keys }, path, fill.compute),
        );
      }
      return rewriteInBatches(context, {
        ...selection,
        bindVars: 'aql' in fill ? fill.bindVars : undefined,
        // The line break ends a comment in the expression.
        change: (bind) =>
          `LET migrationValue = (${'aql' in fill ? fill.aql : bind(fill.value)}\n) FILTER migrationValue != null ` +
          `UPDATE doc WITH ${patch(bind, path, 'migrationValue')}`,
      });
    },
    // Filled values cannot be told from the application's own, so they stay.
    inverse: () => null,
  };
}
