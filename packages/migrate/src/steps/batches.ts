import { setTimeout as sleep } from 'node:timers/promises';
import type { BindVars, Cursor, QueryOptions } from 'arango-ecto/driver';
import { pauseBefore } from 'arango-ecto/driver/internal';
import { codeOf } from '../errors';
import type { StepContext } from './step';

/** A piece of AQL over `doc`. It gets each name and value in through `bind`, which gives the parameter. */
export type Fragment = (bind: (value: unknown) => string) => string;

/** The documents of a collection that a step has yet to change. */
export interface Selection {
  collection: string;
  condition: Fragment;
  batchSize?: number;
}

/** Ends a write to the selection, and makes it fail if the document has changed since the query read it. */
export const INTO_SELECTION = 'IN @@migrationCollection OPTIONS { ignoreRevs: false }';

const DEFAULT_BATCH_SIZE = 1000;
const CURSOR_TTL_SECONDS = 3600;
const ATTEMPTS = 10;
const RIVAL_WRITES = ['write_conflict', 'stale_revision', 'document_not_found'];

/** Runs `rest` over the selected documents, or over those of them that have these keys. */
export function select<Row>(
  { database, call }: StepContext,
  { collection, condition, keys }: Selection & { keys?: readonly string[] },
  rest: Fragment,
  { bindVars: given, ...options }: QueryOptions & { bindVars?: BindVars } = {},
): Promise<Cursor<Row>> {
  const bindVars: Record<string, unknown> = { ...given, '@migrationCollection': collection };
  const bind = (value: unknown): string => {
    const name = `migration${Object.keys(bindVars).length}`;
    bindVars[name] = value;
    return `@${name}`;
  };
  const byKey = keys ? `FILTER doc._key IN ${bind(keys)} ` : '';
  const query = `FOR doc IN @@migrationCollection ${byKey}FILTER ${condition(bind)} ${rest(bind)}`;
  return database.query<Row>(query, bindVars, { ...call, ...options });
}

export async function count(context: StepContext, selection: Selection): Promise<number> {
  const counting = (): string => 'COLLECT WITH COUNT INTO total RETURN total';
  return (await (await select<number>(context, selection, counting, { readOnly: true })).first()) ?? 0;
}

async function outlastRivals(write: () => Promise<unknown>): Promise<unknown> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await write();
    } catch (error) {
      if (attempt === ATTEMPTS || !RIVAL_WRITES.includes(codeOf(error) as string)) throw error;
      await sleep(pauseBefore(attempt));
    }
  }
}

/**
 * Hands over the selected keys in batches, and repeats a batch that met another writer. The keys come from one
 * streaming scan: paging by key would depend on the primary index and the collation agreeing on an order.
 */
export async function inBatches(
  context: StepContext,
  selection: Selection,
  write: (keys: string[]) => Promise<unknown>,
): Promise<void> {
  const total = await count(context, selection);
  if (total === 0) return;
  await context.begin();
  const { batchSize = DEFAULT_BATCH_SIZE } = selection;
  const options = { readOnly: true, stream: true, batchSize, ttl: CURSOR_TTL_SECONDS };
  let done = 0;
  context.progress(done, total);
  for await (const keys of (await select<string>(context, selection, () => 'RETURN doc._key', options)).pages()) {
    await outlastRivals(() => write(keys));
    done += keys.length;
    context.progress(done, Math.max(total, done));
  }
}

/** Changes the selected documents on the server, so that no value passes through JavaScript. */
export function rewriteInBatches(
  context: StepContext,
  { change, bindVars, ...selection }: Selection & { change: Fragment; bindVars?: BindVars },
): Promise<void> {
  return inBatches(context, selection, (keys) =>
    select(context, { ...selection, keys }, (bind) => `${change(bind)} ${INTO_SELECTION}`, { bindVars }),
  );
}
