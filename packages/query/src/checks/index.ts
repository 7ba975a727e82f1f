import type { Check } from './check';
import { cartesianJoins, duplicateJoins, leftJoinWherePredicates, manualJoinInsteadOfAssoc } from './joins';
import { explicitVisibilityPredicates, mandatoryJoinKeys, mandatoryWhereKeys } from './keys';
import { deterministicOrder, offsetWithoutLimit, requiredOrder } from './order';
import {
  conflictingWherePredicates,
  dateDatetimeMixedComparisons,
  droppedConditions,
  emptyInPredicates,
  halfOpenTemporalIntervals,
} from './predicates';
import { hardDeleteOnSoftDeleteSchema, unboundedDeletes, unboundedUpdates } from './writes';

/** The checks that need no settings and that refuse only what is nearly always a bug, whatever the data. */
function recommended(): Check[] {
  return [
    droppedConditions(),
    unboundedDeletes(),
    unboundedUpdates(),
    hardDeleteOnSoftDeleteSchema(),
    requiredOrder(),
    cartesianJoins(),
    leftJoinWherePredicates(),
    dateDatetimeMixedComparisons(),
  ];
}

/**
 * Rules for the repo's option `checks`. A query that breaks one is refused with code `check_failed`.
 *
 * @example
 * new Repo({ checks: [...checks.recommended(), checks.mandatoryWhereKeys({ keys: ['tenantId'] })] });
 */
export const checks = {
  recommended,
  cartesianJoins,
  conflictingWherePredicates,
  dateDatetimeMixedComparisons,
  deterministicOrder,
  droppedConditions,
  duplicateJoins,
  emptyInPredicates,
  explicitVisibilityPredicates,
  halfOpenTemporalIntervals,
  hardDeleteOnSoftDeleteSchema,
  leftJoinWherePredicates,
  mandatoryJoinKeys,
  mandatoryWhereKeys,
  manualJoinInsteadOfAssoc,
  offsetWithoutLimit,
  requiredOrder,
  unboundedDeletes,
  unboundedUpdates,
} as const;
