import { isDeepStrictEqual } from 'node:util';
import { argumentError } from '../errors';
import { withoutChange } from './changes';
import type { ChangesetState } from './state';

/** Joins two changesets of the same data. Where both have a change or a param, the second wins. */
export function mergeStates(first: ChangesetState, second: ChangesetState): ChangesetState {
  if (!isDeepStrictEqual(first.data, second.data)) {
    throw argumentError(`merge on ${first.schema.name}`, 'the changesets have different data. Start both from one.');
  }
  const kept = [...second.changes.keys()].reduce(withoutChange, first);
  const identify = (issue: ChangesetState['issues'][number]): string => `${issue.path}\n${issue.message}`;
  const known = new Set(first.issues.map(identify));
  return {
    ...first,
    params: first.params || second.params ? { ...first.params, ...second.params } : undefined,
    changes: new Map([...kept.changes, ...second.changes]),
    embeds: new Map([...kept.embeds, ...second.embeds]),
    relations: new Map([...kept.relations, ...second.relations]),
    issues: [...first.issues, ...second.issues.filter((issue) => !known.has(identify(issue)))],
    constraints: [...new Set([...first.constraints, ...second.constraints])],
    lock: second.lock ?? first.lock,
    prepare: [...new Set([...first.prepare, ...second.prepare])],
  };
}
