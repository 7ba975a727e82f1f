// Pages by keyset: each row travels with its sort values, and a token holds those of the row where a page ended.
import { createHash } from 'node:crypto';
import { scalarTypes } from 'arango-ecto/schema';
import { invalidQuery, QueryError } from '../errors';
import { allOf, anyOf, type Aql, binary, bind, type SortKey } from '../plan/aql';
import type { Stage } from '../plan/pipeline';
import { render } from '../render/render';

const MAX_TOKEN_LENGTH = 16_384;

/** The query's order, made total. The added keys run the same way as the last, so that one index can serve all. */
export function totalOrder({ sort, identity }: Stage): SortKey[] {
  const descending = sort.at(-1)?.descending ?? false;
  const spell = (by: Aql): string => JSON.stringify(by);
  const present = new Set(sort.map(({ by }) => spell(by)));
  return [...sort, ...identity.filter((by) => !present.has(spell(by))).map((by) => ({ by, descending }))];
}

/** Tells one order from another. The numbers of variables depend on other clauses, so they are left out. */
export function fingerprint(keys: readonly SortKey[]): string {
  const { query } = render([{ kind: 'sort', keys }]);
  return createHash('sha256')
    .update(query.replace(/\b([a-z])_\d+\b/g, '$1'))
    .digest('base64url')
    .slice(0, 8);
}

export function writeToken(order: string, values: unknown[]): string {
  const token = Buffer.from(JSON.stringify([order, values])).toString('base64url');
  if (token.length <= MAX_TOKEN_LENGTH) return token;
  throw invalidQuery('The sort values of a row are too long for a page token. Order by shorter fields.');
}

export function readToken(token: unknown, order: string, keyCount: number): unknown[] {
  let parsed: unknown;
  try {
    if (typeof token === 'string' && token.length <= MAX_TOKEN_LENGTH)
      parsed = JSON.parse(Buffer.from(token, 'base64url').toString());
  } catch {
    // Reported below.
  }
  const values: unknown = Array.isArray(parsed) && parsed[0] === order ? scalarTypes.json.dump(parsed[1]) : undefined;
  if (Array.isArray(values) && (values.length === keyCount || values.length === 0)) return values;
  throw new QueryError(
    'invalid_page_token',
    'The page token is damaged, or is from a query with another order. Start again without one.',
  );
}

/**
 * True for the rows after these values: `a >= @a AND (a > @a OR …)`, which an index serves. Null needs no care, since
 * comparisons put it where the sort does.
 */
export function isAfter(keys: readonly SortKey[], values: readonly unknown[]): Aql {
  const conditions = keys.map(({ by, descending }, at) => {
    const value = bind(values[at]);
    return { beyond: binary(by, descending ? '<' : '>', value), reached: binary(by, descending ? '<=' : '>=', value) };
  });
  const last = conditions.pop()?.beyond ?? anyOf([]);
  return conditions.reduceRight((rest, { beyond, reached }) => allOf([reached, anyOf([beyond, rest])]), last);
}
