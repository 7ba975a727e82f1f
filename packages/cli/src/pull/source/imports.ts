const VALUES = [
  ...(['Doc', 'Edge', 'EdgeSchema', 'EmbedsMany', 'EmbedsOne', 'Field', 'Incoming', 'Index', 'Link'] as const),
  ...(['NamedGraph', 'Outgoing', 'Schema', 'View', 'defineAnalyzer', 'vector'] as const),
];
const TYPES = ['GeoPoint', 'Geometry'] as const;

export type Importable = (typeof VALUES | typeof TYPES)[number];

/** Every name that a pulled file may import, and so cannot give to a class. */
export const IMPORTABLE: readonly string[] = [...VALUES, ...TYPES];

/** The names that a file uses, so that it imports no others. */
export class Imports {
  readonly #used = new Set<Importable>();

  use(name: Importable): string {
    this.#used.add(name);
    return name;
  }

  get specifiers(): string[] {
    const isUsed = (name: Importable): boolean => this.#used.has(name);
    return [...VALUES.filter(isUsed), ...TYPES.filter(isUsed).map((name) => `type ${name}`)];
  }
}
