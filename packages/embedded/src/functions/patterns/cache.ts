const MAX_PATTERNS = 128;

/** Remembers the latest compiled patterns, since a query applies the same few to every row. */
export function cachePatterns<Compiled>(
  compile: (pattern: string, caseInsensitive: boolean) => Compiled,
): (pattern: string, caseInsensitive: boolean) => Compiled {
  const exact = new Map<string, Compiled>();
  const folded = new Map<string, Compiled>();
  return (pattern, caseInsensitive) => {
    const cache = caseInsensitive ? folded : exact;
    let compiled = cache.get(pattern);
    if (compiled === undefined) {
      compiled = compile(pattern, caseInsensitive);
      if (cache.size === MAX_PATTERNS) cache.clear();
      cache.set(pattern, compiled);
    }
    return compiled;
  };
}
