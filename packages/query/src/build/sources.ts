import type { Class } from 'arango-ecto/schema';
import { invalidQuery } from '../errors';
import { bindingNode } from '../tree/create';
import type { FromNode, QueryNode, SourceNode } from '../tree/nodes';
import type { RowSource } from '../types/clauses';
import { isExpression, TAKE } from './operands';

const SOURCE = Symbol.for('arango-ecto.source');

interface BrandedSource {
  [SOURCE]: { source: SourceNode; labels: string[]; dropsCondition: boolean };
}

export const WALK_LABELS = ['vertex', 'edge', 'path'];

export function rowSource<B extends unknown[]>(
  source: SourceNode,
  labels: string[],
  dropsCondition = false,
): RowSource<B> {
  const branded: BrandedSource = { [SOURCE]: { source: Object.freeze(source), labels, dropsCondition } };
  return Object.freeze(branded) as unknown as RowSource<B>;
}

export function fromNode(source: SourceNode, labels: readonly string[]): FromNode {
  return { source: Object.freeze(source), bindings: Object.freeze(labels.map(bindingNode)) };
}

/** The tree of a query, or undefined for anything else. */
export function treeOf(given: unknown): QueryNode | undefined {
  const node = isExpression(given) ? given[TAKE]() : undefined;
  return node?.kind === 'subquery' && node.as === 'list' ? node.query : undefined;
}

export function requireTree(given: unknown, place: string): QueryNode {
  const tree = treeOf(given);
  if (!tree) throw invalidQuery(`${place} needs a query, such as from(User).`);
  return tree;
}

export function isClass(value: unknown): value is Class {
  // A class's prototype cannot be replaced; a plain function's can, and an arrow function has none.
  return typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** Reads what `from` or a join was given, and makes fresh bindings for it. */
export function readSource(given: unknown, place: string): FromNode & { dropsCondition?: boolean } {
  if (typeof given === 'string' && given !== '') return fromNode({ kind: 'name', name: given }, [given]);
  if (typeof given === 'object' && given !== null && SOURCE in given) {
    const { source, labels, dropsCondition } = (given as BrandedSource)[SOURCE];
    return { ...fromNode(source, labels), dropsCondition };
  }
  if (typeof given === 'function' && !isExpression(given)) {
    return fromNode({ kind: 'class', class: given as Class }, [given.name]);
  }
  const query = treeOf(given);
  if (query) return fromNode({ kind: 'query', query }, ['subquery']);
  const cycle = given === undefined ? ' It got undefined, which an import cycle can cause.' : '';
  throw invalidQuery(`${place} needs a schema or view class, a collection name, a subquery or a graph walk.${cycle}`);
}
