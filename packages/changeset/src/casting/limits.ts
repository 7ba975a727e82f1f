import { Invalid } from 'arango-ecto/schema';

/** Levels of objects and arrays. A level of a to-many relation takes two. */
export const MAX_DEPTH = 100;
export const MAX_VALUES = 1_000_000;
/** Characters in all strings together. */
export const MAX_TEXT = 100_000_000;

export const TOO_DEEP = new Invalid('is nested more than %{depth} levels deep', { depth: MAX_DEPTH });
export const TOO_LARGE = new Invalid('has more than %{values} values or %{characters} characters', {
  values: MAX_VALUES,
  characters: MAX_TEXT,
});
