/** Hands out names that are unique within one scope. */
export class Namespace {
  readonly #taken = new Set<string>();
  readonly #isReserved: (name: string) => boolean;
  readonly #suffix: string;

  /** A reserved name gets `suffix`, and a taken one a number. */
  constructor(isReserved: (name: string) => boolean, suffix: string) {
    this.#isReserved = isReserved;
    this.#suffix = suffix;
  }

  isFree(name: string): boolean {
    return !this.#isReserved(name) && !this.#taken.has(name);
  }

  claim(wanted: string): string {
    const base = this.#isReserved(wanted) ? wanted + this.#suffix : wanted;
    let name = base;
    for (let number = 2; !this.isFree(name); number++) name = `${base}${number}`;
    this.#taken.add(name);
    return name;
  }
}

// Compilers know fewer characters than Node does, above all beyond the basic plane.
const NO_WORD_CHARACTER = /[^\p{ID_Continue}]|[^\p{L}\p{Nd}\p{Mn}\p{Mc}]|[\u{10000}-\u{10ffff}]/u;

function wordsOf(text: string): string[] {
  return text.normalize().split(NO_WORD_CHARACTER).filter(Boolean);
}

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** True if the text can stand as a property's name without quotes. */
export function isIdentifier(text: string): boolean {
  return /^[\p{L}_]/u.test(text) && !NO_WORD_CHARACTER.test(text.replaceAll('_', ''));
}

/** An identifier such as `OrderItem`. `prefix` leads one that would not start with a letter. */
export function pascalCase(text: string, prefix: string): string {
  const words = wordsOf(text).map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));
  const joined = words.map(capitalize).join('');
  return /^\p{L}/u.test(joined) ? joined : capitalize(prefix) + joined;
}

/** An identifier such as `orderItem`. */
export function camelCase(text: string, prefix: string): string {
  const name = pascalCase(text, prefix);
  return name.charAt(0).toLowerCase() + name.slice(1);
}

const SINGULARS: [RegExp, string][] = [
  [/(ss|us|is|news|series|species|alias)$/i, '$1'],
  [/(p)eople$/i, '$1erson'],
  [/(child)ren$/i, '$1'],
  [/(movie|cookie|cache)s$/i, '$1'],
  [/([a-z][^aeiou])ies$/i, '$1y'],
  [/(ss|sh|ch|x|status|alias)es$/i, '$1'],
  [/([a-z]{2})s$/i, '$1'],
];

/** The singular of a regular English plural, and any other text as it is. */
export function singular(text: string): string {
  const rule = SINGULARS.find(([pattern]) => pattern.test(text));
  return rule ? text.replace(...rule) : text;
}
