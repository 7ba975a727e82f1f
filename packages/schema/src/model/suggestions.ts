import { didYouMean } from 'arango-ecto/errors';

/** What to tell about a field or relation that a class does not have. */
export function suggestMember(name: string, known: Iterable<string>): string {
  const names = [...known];
  if (name === '_key' && names.includes('id')) return 'Its name in a class is "id".';
  const suggestion = didYouMean(name, names);
  // The compiler cannot see decorators, so this is how a name that it accepted comes to be unknown.
  return suggestion.endsWith('?') ? suggestion : `${suggestion} If the class has this property, give it a decorator.`;
}
