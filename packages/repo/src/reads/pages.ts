import { compileKeysetPage, compileOffsetPage, fillPlaceholders, sourceTree } from 'arango-ecto/query';
import { argumentError, checkCount } from '../errors';
import type { Session } from '../session/session';
import { limitsOf, type ReadOptions, settingsFor } from './options';

export interface OffsetPageOptions extends ReadOptions {
  /** From 1, which is the default. */
  page?: number | undefined;
  /** 20 by default. */
  size?: number | undefined;
}

export interface OffsetPage<R> {
  rows: R[];
  page: number;
  size: number;
  /** The number of rows on all pages. */
  total: number;
  pageCount: number;
}

export interface KeysetPageOptions extends ReadOptions {
  /** 20 by default. */
  size?: number | undefined;
  /** The `next` of a page. */
  after?: string | null | undefined;
  /** The `previous` of a page. */
  before?: string | null | undefined;
  /** Without a token, start at the end. */
  last?: boolean;
}

export interface KeysetPage<R> {
  rows: R[];
  /** The token for `after`, or null on the last page. */
  next: string | null;
  /** The token for `before`, or null on the first page. */
  previous: string | null;
}

const DEFAULT_SIZE = 20;

export async function offsetPage<R>(
  session: Session,
  source: unknown,
  options: OffsetPageOptions,
): Promise<OffsetPage<R>> {
  const settings = settingsFor(session, 'paginate', 'page', options, ['page', 'size']);
  const { page = 1, size = DEFAULT_SIZE } = options;
  checkCount('repo.paginate', 'page', page, 1);
  checkCount('repo.paginate', 'size', size, 1);
  checkCount('repo.paginate', 'page times size', page * size, 1);
  const compiled = compileOffsetPage(sourceTree(source, 'repo.paginate'), settings, (page - 1) * size, size);
  const { rows, stats } = await session.rows(fillPlaceholders(compiled, undefined), {
    ...limitsOf(options),
    fullCount: true,
    cache: false,
  });
  const total = stats!.fullCount!;
  return { rows: rows.map(compiled.load) as R[], page, size, total, pageCount: Math.ceil(total / size) };
}

export async function keysetPage<R>(
  session: Session,
  source: unknown,
  options: KeysetPageOptions,
): Promise<KeysetPage<R>> {
  const settings = settingsFor(session, 'page', 'page', options, ['size', 'after', 'before', 'last']);
  // An empty query parameter means no token.
  const [after, before] = [options.after || undefined, options.before || undefined];
  const { size = DEFAULT_SIZE } = options;
  checkCount('repo.page', 'size', size, 1);
  if (after && before) throw argumentError('repo.page', 'give after or before, not both.');
  const token = after ?? before;
  const backwards = token ? before !== undefined : options.last === true;
  // One row more tells whether there is a page beyond.
  const { compiled, startsAtRow, tokenOf } = compileKeysetPage(sourceTree(source, 'repo.page'), settings, {
    count: size + 1,
    token,
    backwards,
  });
  const { rows } = await session.rows(fillPlaceholders(compiled, undefined), limitsOf(options));
  const onward = rows.splice(size).length > 0 ? tokenOf(rows.at(-1)) : null;
  const back = startsAtRow ? tokenOf(rows[0]) : null;
  const loaded = rows.map(compiled.load) as R[];
  return backwards
    ? { rows: loaded.reverse(), next: back, previous: onward }
    : { rows: loaded, next: onward, previous: back };
}
