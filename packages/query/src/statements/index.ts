export { type ConflictAction, type ConflictRow, resolveConflicts } from './conflicts';
export { existingIds, relatedIds } from './documents';
export { type EdgeEnd, edgeIdsAt, edgesOf, lastPositions, removeEdgesAt } from './edges';
