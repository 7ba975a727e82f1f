import type { ValueObject } from '../../values';
import { analyzeDocument, type AnalyzedField } from './analyze-document';
import { Field } from './field';
import type { FieldRule } from './field-rule';
import { Postings } from './postings';

/** The objects of a nested field, indexed as documents. */
export interface NestedObjects {
  readonly segment: Segment;
  /** The documents that have an array there, even an empty one, each with the ids of its objects. */
  readonly parents: Postings;
}

/** Listed with every parent, so that one without objects has an entry too. */
const PARENT_MARK = -1;

export function childrenOf({ parents }: NestedObjects, id: number): number[] {
  return parents.valuesOf(id).filter((child) => child !== PARENT_MARK);
}

/**
 * An inverted index. Documents are numbered as they come and nothing is taken out, so a reader has a snapshot
 * by remembering how many documents and removals there were.
 */
export class Segment {
  readonly documents: ValueObject[] = [];
  readonly nested = new Map<string, NestedObjects>();
  /** By name, then by kind. */
  readonly #fields = new Map<string, Map<string, Field>>();
  /** For each removed document, the number of removals before it. */
  readonly #removals = new Map<number, number>();

  constructor(readonly rule: FieldRule) {}

  get removalCount(): number {
    return this.#removals.size;
  }

  /** Whether the document is among the first `removalCount` that were removed. */
  wasRemoved(id: number, removalCount: number): boolean {
    return (this.#removals.get(id) ?? removalCount) < removalCount;
  }

  field(name: string, kind: string): Field | undefined {
    return this.#fields.get(name)?.get(kind);
  }

  /** The fields of an attribute, of every kind. */
  fieldsNamed(name: string): Field[] {
    return [...(this.#fields.get(name)?.values() ?? [])];
  }

  /** The fields of an attribute's members and elements, at any depth. */
  fieldsBelow(name: string): Field[] {
    return [...this.#fields.keys()]
      .filter((other) => other.startsWith(`${name}.`) || other.startsWith(`${name}[`))
      .flatMap((other) => this.fieldsNamed(other));
  }

  /** Returns the document's id. */
  add(document: ValueObject): number {
    const id = this.documents.push(document) - 1;
    const { fields, nested } = analyzeDocument(document, this.rule);
    for (const field of fields) this.#fieldFor(field).add(id, field.occurrences);
    for (const { place, objects } of nested) this.#addNested(id, place.name, place.rule.nested!, objects);
    return id;
  }

  remove(id: number): void {
    this.#removals.set(id, this.#removals.size);
    for (const { name, kind, occurrences } of analyzeDocument(this.documents[id]!, this.rule).fields) {
      this.field(name, kind)?.discount(id, occurrences);
    }
    for (const nested of this.nested.values()) {
      for (const child of childrenOf(nested, id)) nested.segment.remove(child);
    }
  }

  #fieldFor({ name, kind, analyzer, storesPresence }: AnalyzedField): Field {
    let field = this.field(name, kind);
    if (!field) {
      field = new Field({ name, kind, analyzer, storesPresence });
      this.#fields.set(name, (this.#fields.get(name) ?? new Map<string, Field>()).set(kind, field));
    }
    return field;
  }

  #addNested(parent: number, name: string, rule: FieldRule, objects: readonly ValueObject[]): void {
    const known = this.nested.get(name);
    known?.parents.add(parent, PARENT_MARK);
    const nested = known ?? { segment: new Segment(rule), parents: new Postings(parent, PARENT_MARK) };
    this.nested.set(name, nested);
    for (const object of objects) nested.parents.add(parent, nested.segment.add(object));
  }
}
