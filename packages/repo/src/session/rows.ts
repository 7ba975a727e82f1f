import type { Cursor, Executor, QueryOptions, QueryStats } from 'arango-ecto/driver';
import type { Statement } from 'arango-ecto/query';
import { observe } from './events';
import { redactError } from './redact-error';

export interface QueryResult {
  rows: unknown[];
  /** Absent for a result from the server's cache. */
  stats: QueryStats | undefined;
}

const countRows = ({ rows }: QueryResult): { rowCount: number } => ({ rowCount: rows.length });

/** Takes a raw row and its position. */
export type Convert = (raw: unknown, at: number) => unknown;

/** Converting each batch as it comes lets its raw rows die young, which is cheap. */
async function convertAll(cursor: Cursor, convert: Convert): Promise<unknown[]> {
  const rows: unknown[] = [];
  for await (const page of cursor.pages()) for (const raw of page) rows.push(convert(raw, rows.length));
  return rows;
}

/** Runs a statement to its last row, and publishes the event. */
export function fetchRows(
  executor: Executor,
  database: string,
  statement: Statement,
  options: QueryOptions | undefined,
  convert?: Convert,
): Promise<QueryResult> {
  const { query, bindVars, readOnly } = statement;
  async function fetchAll(): Promise<QueryResult> {
    try {
      const cursor = await executor.query(query, bindVars, { ...options, readOnly: options?.readOnly ?? readOnly });
      return { rows: await (convert ? convertAll(cursor, convert) : cursor.all()), stats: cursor.stats };
    } catch (error) {
      throw redactError(error, statement);
    }
  }
  return observe('query', database, statement, fetchAll, countRows);
}
