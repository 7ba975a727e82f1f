import { type Compiled, compileRead, type Placeholders, placeholders, sourceTree } from 'arango-ecto/query';
import type { Session } from '../session/session';
import { compileOne, fetchAll, onlyRow } from './fetch';
import { type ReadOptions, settingsFor } from './options';

/** A query that was built once, and runs with new parameters each time. */
export interface PreparedQuery<P, R> {
  all(params: P, options?: ReadOptions): Promise<R[]>;
  one(params: P, options?: ReadOptions): Promise<R | null>;
}

export function prepare<P, R>(session: Session, build: (params: Placeholders<P>) => unknown): PreparedQuery<P, R> {
  const tree = sourceTree(build(placeholders()), 'repo.prepare');
  const kept: Partial<Record<'all' | 'one', Compiled>> = {};

  async function run(method: 'all' | 'one', params: P, options: ReadOptions | undefined): Promise<R[]> {
    const settings = settingsFor(session, method, method, options);
    const compile = method === 'all' ? compileRead : compileOne;
    // A hook may scope each call differently, and a call's own options may change what the checks say.
    const isReusable = !settings.prepareQuery && options?.checks === undefined && options?.meta === undefined;
    const compiled = isReusable ? (kept[method] ??= compile(tree, settings)) : compile(tree, settings);
    return fetchAll(session, compiled, options, params ?? {});
  }

  return {
    all: (params, options) => run('all', params, options),
    one: async (params, options) => onlyRow(await run('one', params, options), 'one'),
  };
}
