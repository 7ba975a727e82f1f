import { isVectorSearch } from '../../search';
import { toBool } from '../../values';
import type { Expression, Statement, Variable } from '../syntax/ast';
import { conjunction, freeVariables, operandsOf } from '../syntax/walk';
import { everyNode, isLoop, variablesRead, variablesSet } from '../syntax/walk-statements';
import { hasEffects, stopsFilters } from './effects';
import type { Rules } from './rules';

/** Rewrites a query or subquery into one with the same result and less work. */
export function rewrite(statements: readonly Statement[], rules: Rules): Statement[] {
  const nested = statements.map((statement) =>
    statement.kind === 'subquery' ? { ...statement, statements: rewrite(statement.statements, rules) } : statement,
  );
  const needed = removeUnneeded(nested, rules);
  // Whether a server accepts a vector search depends on the filters as they are written.
  const searchesVectors = everyNode(needed).some((node) => node.kind === 'call' && isVectorSearch(node.name));
  return rules.allows('move-filters-up') && !searchesVectors ? moveFiltersUp(needed, rules) : needed;
}

function removeUnneeded(statements: readonly Statement[], rules: Rules): Statement[] {
  const read = new Set<Variable>();
  const kept: Statement[] = [];
  for (const statement of statements.toReversed()) {
    const rule = removalRule(statement, read);
    if (rule && rules.apply(rule)) continue;
    variablesRead(statement, read);
    kept.push(statement);
  }
  return kept.reverse();
}

function removalRule(statement: Statement, readLater: ReadonlySet<Variable>): string | false {
  switch (statement.kind) {
    case 'let':
    case 'subquery':
      return !readLater.has(statement.variable) && !hasEffects(statement) && 'remove-unnecessary-calculations';
    case 'filter':
      return (
        statement.condition.kind === 'literal' && toBool(statement.condition.value) && 'remove-unnecessary-filters'
      );
    case 'sort':
      return statement.keys.every(({ value }) => value.kind === 'literal') && 'remove-redundant-sorts';
    default:
      return false;
  }
}

/** Tests each part of a filter as soon as its variables are set, so that inner loops run for fewer rows. */
function moveFiltersUp(statements: readonly Statement[], rules: Rules): Statement[] {
  const moved: Statement[] = [];
  for (const statement of statements) {
    if (statement.kind !== 'filter' || hasEffects(statement) || !moved.some(isLoop)) {
      moved.push(statement);
      continue;
    }
    const byPosition = new Map<number, Expression[]>();
    for (const condition of operandsOf(statement.condition, 'AND')) {
      const position = earliestPosition(condition, moved);
      byPosition.set(position, [...(byPosition.get(position) ?? []), condition]);
    }
    for (const [position, conditions] of [...byPosition].sort(([left], [right]) => right - left)) {
      if (position < moved.length) rules.apply('move-filters-up');
      moved.splice(position, 0, { kind: 'filter', condition: conjunction(conditions) });
    }
  }
  return moved;
}

/** Never above the first loop, as the variables before it must be set even for a `COLLECT` that gets no row. */
function earliestPosition(condition: Expression, before: readonly Statement[]): number {
  const needed = freeVariables(condition);
  const obstacle = before.findLastIndex(
    (statement) => variablesSet(statement).some((variable) => needed.has(variable)) || stopsFilters(statement),
  );
  let position = Math.max(obstacle, before.findIndex(isLoop)) + 1;
  // An earlier filter may be there to guard this one.
  while (before[position]?.kind === 'filter') position++;
  return position;
}
