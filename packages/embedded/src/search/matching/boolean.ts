import { END } from '../store/postings';
import { EVERYTHING, NOTHING, type Filter, type Matcher } from './matcher';

/** The first id from `from` on at which all the matchers may match. */
export function seekAll(matchers: readonly Matcher[], from: number): number {
  let id = from;
  for (let index = 0, agreed = 0; agreed < matchers.length && id !== END; index = (index + 1) % matchers.length) {
    const next = matchers[index]!.seek(id);
    agreed = next === id ? agreed + 1 : 1;
    id = next;
  }
  return id;
}

export function allOf(filters: readonly Filter[]): Filter {
  return (scope) => {
    const matchers = filters.map((filter) => filter(scope));
    return {
      seek: (from) => seekAll(matchers, from),
      test: (id) => matchers.every((matcher) => matcher.test(id)),
      findings: (id) => matchers.flatMap((matcher) => matcher.findings(id)),
    };
  };
}

export function anyOf(filters: readonly Filter[]): Filter {
  return atLeast(1, filters);
}

export function atLeast(count: number, filters: readonly Filter[]): Filter {
  return (scope) => {
    const matchers = filters.map((filter) => filter(scope)).filter((matcher) => matcher !== NOTHING);
    if (count > matchers.length) return NOTHING;
    const passing = (id: number): Matcher[] => matchers.filter((matcher) => matcher.test(id));
    return {
      seek: (from) => seekSeveral(matchers, count, from),
      test: (id) => (count === 1 ? matchers.some((matcher) => matcher.test(id)) : passing(id).length >= count),
      findings: (id) => passing(id).flatMap((matcher) => matcher.findings(id)),
    };
  };
}

/** No id before the one that the `count`th matcher comes to can be in so many of them. */
export function seekSeveral(matchers: readonly Matcher[], count: number, from: number): number {
  if (count <= 0) return from;
  if (count === 1) return matchers.reduce((first, matcher) => Math.min(first, matcher.seek(from)), END);
  return Float64Array.from(matchers, (matcher) => matcher.seek(from)).sort()[count - 1] ?? END;
}

/** Also matches the documents that lack the field. */
export function negated(filter: Filter): Filter {
  return (scope) => {
    const matcher = filter(scope);
    return { ...EVERYTHING, test: (id) => !matcher.test(id) };
  };
}

export function boosted(filter: Filter, boost: number): Filter {
  return (scope) => {
    const matcher = filter(scope);
    return {
      ...matcher,
      findings: (id) => matcher.findings(id).map((finding) => ({ ...finding, boost: finding.boost * boost })),
    };
  };
}
