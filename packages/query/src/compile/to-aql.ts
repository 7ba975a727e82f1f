import { loadedCatalog } from 'arango-ecto/schema';
import type { QueryNode, UpdateNode } from '../tree/nodes';
import { compileBulk } from './bulk';
import { compileRead } from './reads';

/** A query's AQL without a repo, and so without its hook and checks. */
export function toAql(
  tree: QueryNode,
  write?: 'deleteAll' | readonly UpdateNode[],
): { query: string; bindVars: Record<string, unknown> } {
  const catalog = loadedCatalog;
  const { query, bindVars } = !write
    ? compileRead(tree, { operation: 'all', catalog })
    : write === 'deleteAll'
      ? compileBulk(tree, { operation: write, catalog }, undefined, 'nothing')
      : compileBulk(tree, { operation: 'updateAll', catalog }, write, 'nothing');
  return { query, bindVars };
}
