import { ArangoError, ErrorNum } from '../../errors';
import { SortedIndex, type Collection } from '../../storage';
import { getAttribute, toBool, type ValueObject } from '../../values';
import type { QueryContext } from '../execute/context';
import type { Expression } from '../syntax/ast';
import { operandsOf } from '../syntax/walk';
import { constraintsOf, type Constraint, type Loop } from './constraints';
import type { Demands } from './effects';
import { shapesOf, type IndexShape } from './index-shapes';
import { matchIndex, sortDirection, type Lookup } from './lookups';

/** How a loop reads its collection through indexes. */
export interface IndexAccess {
  /** One for each branch of an `OR`. A document that several of them find counts once. */
  readonly lookups: readonly Lookup[];
  /** Set if the documents come in the order of the following `SORT`. */
  readonly order?: 'ascending' | 'descending';
}

export interface IndexRequest extends Demands {
  readonly collection: Collection;
  readonly loop: Loop;
  /** The loop's `OPTIONS`. */
  readonly options: ValueObject;
  readonly context: QueryContext;
}

/** Low enough that an index for the filter beats one that only saves the sort. */
const COST_OF_SORTING = 1.5;
const DEEPEST_OR = 3;

/** The cheapest way to serve a loop's filters and sort, or undefined if that is to scan the collection. */
export function chooseIndex(request: IndexRequest): IndexAccess | undefined {
  const { options, collection } = request;
  if (toBool(getAttribute(options, 'disableIndex'))) return undefined;
  const shapes = shapesOf(collection);
  const hints = [getAttribute(options, 'indexHint') ?? []].flat();
  const hinted = hints.map((name) => shapes.filter(({ index }) => index.name === name));
  // Different branches of an OR may each need another of the hinted indexes.
  for (const allowed of hints.length > 1 ? [...hinted, hinted.flat()] : hinted) {
    const access = bestAccess(allowed, request);
    if (access) return access;
  }
  if (hints.length > 0 && toBool(getAttribute(options, 'forceIndexHint'))) {
    const message = `could not use index hint to serve query; ${JSON.stringify({ indexHint: hints, forced: true })}`;
    throw new ArangoError(ErrorNum.QUERY_FORCED_INDEX_HINT_UNUSABLE, message);
  }
  return bestAccess(shapes, request);
}

function bestAccess(shapes: readonly IndexShape[], request: IndexRequest): IndexAccess | undefined {
  const { conditions, loop, sort } = request;
  const constraints = conditions.flatMap(({ inlined, written }) => constraintsOf(inlined, loop, written));
  const single = matchAll(shapes, constraints).map((lookup) => ({
    lookups: [lookup],
    order: sort && sortDirection(lookup, sort.keys, loop.variable),
  }));
  const unions = conditions.flatMap(({ inlined }) => unionFor(inlined, constraints, { shapes, loop }, 1));
  const useful = [...single, ...unions].filter(isUseful);
  const costOf = (access: IndexAccess): number => shareOf(access) * (sort && !access.order ? COST_OF_SORTING : 1);
  return useful.sort((left, right) => costOf(left) - costOf(right) || breakTie(left, right, request))[0];
}

function matchAll(shapes: readonly IndexShape[], constraints: readonly Constraint[]): Lookup[] {
  return shapes.flatMap((shape) => matchIndex(shape, constraints) ?? []);
}

function isUseful(access: IndexAccess): boolean {
  return access.order !== undefined || access.lookups.every(({ share }) => share < 1);
}

export function shareOf({ lookups }: IndexAccess): number {
  return lookups.reduce((sum, { share }) => sum + share, 0);
}

/** The lookups for an `OR` whose every branch an index can serve, alone in a list; else an empty list. */
function unionFor(
  condition: Expression,
  outer: readonly Constraint[],
  search: { readonly shapes: readonly IndexShape[]; readonly loop: Loop },
  depth: number,
): IndexAccess[] {
  const branches = operandsOf(condition, 'OR');
  if (branches.length === 1 || depth > DEEPEST_OR) return [];
  const lookups: Lookup[] = [];
  for (const branch of branches) {
    const parts = operandsOf(branch, 'AND');
    const constraints = [...parts.flatMap((part) => constraintsOf(part, search.loop)), ...outer];
    const [best] = [
      ...matchAll(search.shapes, constraints).map((lookup) => ({ lookups: [lookup] })),
      ...parts.flatMap((part) => unionFor(part, constraints, search, depth + 1)),
    ]
      .filter(isUseful)
      .sort((left, right) => shareOf(left) - shareOf(right));
    if (!best) return [];
    lookups.push(...best.lookups);
  }
  return [{ lookups }];
}

/** Prefers the index with fewer fields to spare, and then the one whose values repeat less. */
function breakTie(left: IndexAccess, right: IndexAccess, { context, collection }: IndexRequest): number {
  const [first, second] = [left.lookups[0]!.shape, right.lookups[0]!.shape];
  const selectivity = ({ index }: IndexShape): number =>
    index instanceof SortedIndex ? context.read(collection).entries(index).selectivity : 1;
  return first.fields.length - second.fields.length || selectivity(second) - selectivity(first);
}

/** The conditions that need no test once the access has been used. */
export function conditionsCovered({ lookups }: IndexAccess): Expression[] {
  if (lookups.length > 1) return [];
  return lookups.flatMap(({ equalities, bounds }) =>
    [...equalities, ...bounds].flatMap(({ replaces }) => replaces ?? []),
  );
}
