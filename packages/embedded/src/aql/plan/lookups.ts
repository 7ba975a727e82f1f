import type { Variable } from '../syntax/ast';
import { attributePath } from '../syntax/walk';
import { excludesNull, isSameField, type Constraint } from './constraints';
import type { Demands } from './effects';
import type { IndexShape } from './index-shapes';

/** A search of one index: equalities on its leading fields, then bounds on the next. */
export interface Lookup {
  readonly shape: IndexShape;
  /** Each is an `==` or an `IN`. */
  readonly equalities: readonly Constraint[];
  readonly bounds: readonly Constraint[];
  /** A guess at the share of the collection that it finds. */
  readonly share: number;
}

/** Guesses, which only have to rank the ways to read a collection. */
const Share = { unique: 1e-9, edges: 1e-3, equality: 1e-2, bound: 0.5, mostOfAList: 0.2 };
const USUAL_LIST_LENGTH = 10;

/** How far the index serves the constraints, or undefined if it would miss documents that meet them. */
export function matchIndex(shape: IndexShape, constraints: readonly Constraint[]): Lookup | undefined {
  const perField = shape.fields.map((field) => constraints.filter((other) => isSameField(other.field, field)));
  if (shape.index.sparse && !perField.every((onField) => onField.some(excludesNull))) return undefined;

  const equalities: Constraint[] = [];
  for (const onField of perField) {
    const equality =
      onField.find(({ operator }) => operator === '==') ?? onField.find(({ operator }) => operator === 'IN');
    if (!equality) break;
    equalities.push(equality);
  }
  const bounds = shape.isSorted ? (perField[equalities.length] ?? []) : [];
  if (!shape.isSorted && equalities.length === 0) return undefined;
  if (missesEmptyArrays(shape, equalities)) return undefined;
  return { shape, equalities, bounds, share: shareOf(shape, equalities, bounds) };
}

/** A document without elements has an entry only in some array indexes, under the fields before the array. */
function missesEmptyArrays({ fields, index }: IndexShape, equalities: readonly Constraint[]): boolean {
  const expanded = fields.findIndex(({ expansion }) => expansion);
  if (expanded < 0) return false;
  // Two conditions on one array can be met by different elements, which no one entry shows.
  if (equalities.filter(({ field }) => field.expansion).length > 1) return true;
  return equalities.length <= expanded && (expanded === 0 || index.sparse || index.unique);
}

function shareOf(
  { index, fields }: IndexShape,
  equalities: readonly Constraint[],
  bounds: readonly Constraint[],
): number {
  const perEquality = index.type === 'edge' ? Share.edges : Share.equality;
  const isUnique = index.unique && equalities.length === fields.length;
  const perProbe = isUnique ? Share.unique : perEquality ** equalities.length;
  const probes = equalities.reduce((product, equality) => product * probeCount(equality), 1);
  const sides = new Set(bounds.map(({ operator }) => operator[0])).size;
  return (equalities.length > 0 ? Math.min(perProbe * probes, Share.mostOfAList) : 1) * Share.bound ** sides;
}

function probeCount({ operator, operand }: Constraint): number {
  if (operator === '==') return 1;
  return operand.kind === 'literal' && Array.isArray(operand.value) ? operand.value.length : USUAL_LIST_LENGTH;
}

/** The direction in which the lookup gives its documents in the order of the sort, if there is one. */
export function sortDirection(
  { shape, equalities }: Lookup,
  keys: NonNullable<Demands['sort']>['keys'],
  variable: Variable,
): 'ascending' | 'descending' | undefined {
  if (!shape.isSorted || shape.index.type.startsWith('mdi')) return undefined;
  if (shape.fields.some(({ expansion }) => expansion)) return undefined;
  const fixed = equalities.filter(({ operator }) => operator === '==').map(({ field }) => field);
  const varying = shape.fields.filter((field) => !fixed.some((other) => isSameField(field, other)));

  const directions = new Set<boolean>();
  for (const { value, ascending } of keys) {
    const path = attributePath(value, variable);
    if (!path) return undefined;
    if (fixed.some((field) => isSameField(field, { path }))) continue;
    const next = varying.shift();
    if (!next || !isSameField(next, { path })) return undefined;
    directions.add(ascending);
  }
  if (directions.size > 1) return undefined;
  return directions.has(false) ? 'descending' : 'ascending';
}
