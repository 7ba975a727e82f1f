import {
  type Catalog,
  embeddedSchema,
  type FieldInfo,
  type KeyRelation,
  type SchemaInfo,
  systemFields,
} from 'arango-ecto/schema';
import { Namespace } from '../names';

/** Mermaid's keywords start in lower case, but for these directions. */
const KEYWORDS = /^(?:[^A-Z]|(?:TB|TD|BT|RL|LR)$)/;

/** Mermaid has no escapes but its entity codes, which it replaces before it parses. */
function escaped(text: string): string {
  // A "direction" and a space would be read as a statement, a first "-" as "private", and a last "_" as emphasis.
  return text.replace(
    /[^\p{L}\p{M}\p{N}_ -]|(?<=direction) |^[ -]| $|_(?![\p{L}\p{N}])/gu,
    (character) => `#${character.codePointAt(0)};`,
  );
}

function ownFields(schema: SchemaInfo): FieldInfo[] {
  const system = systemFields(schema.kind === 'edge');
  return schema.fieldList.filter((field) => !field.virtual && !system.includes(field));
}

function typeName({ type }: FieldInfo): string {
  const embed = embeddedSchema(type);
  const name = embed ? embed.name + (type.item ? '[]' : '') : type.name;
  const [, base = '', brackets] = /^(.*?)((?:\[\])*)$/s.exec(name)!;
  return escaped(base) + brackets;
}

/** A Mermaid class diagram of the schemas, with their embeds, edges, references and views. */
export function mermaidDiagram(catalog: Catalog, options: { fields: boolean }): string {
  return new Diagram(options.fields).draw(catalog);
}

class Diagram {
  readonly #showsFields: boolean;
  readonly #names = new Namespace((name) => KEYWORDS.test(name), '');
  readonly #ids = new Map<object, string>();
  readonly #boxes: string[] = [];
  readonly #arrows = new Set<string>();

  constructor(showsFields: boolean) {
    this.#showsFields = showsFields;
  }

  draw({ collections, edges, views }: Catalog): string {
    for (const { schemas } of collections.values()) {
      for (const schema of schemas) if (schema.kind === 'document') this.#schema(schema);
    }
    for (const { collection, schema, from, to } of edges.values()) {
      for (const origin of from) {
        for (const target of to) this.#arrow(this.#schema(origin), '-->', this.#schema(target), collection);
        // An edge needs a box only to show its fields.
        if (schema && this.#showsFields && ownFields(schema).length > 0) {
          this.#arrows.add(`${this.#schema(origin)} .. ${this.#schema(schema)}`);
        }
      }
    }
    for (const view of views.values()) {
      const id = this.#box(view, view.class.name, `view ${view.name}`, []);
      for (const { schema } of view.links) this.#arrow(id, '..>', this.#schema(schema), 'searches');
    }
    return `classDiagram\n${[...this.#boxes, ...this.#arrows].map((line) => `  ${line}\n`).join('')}`;
  }

  #box(subject: object, name: string, annotation: string, members: string[]): string {
    const plain = name.replace(/[^A-Za-z0-9]/g, '');
    // The line after an id that ends in "direction" could be taken for its argument.
    const id = this.#names.claim(KEYWORDS.test(plain) || /^$|direction$/.test(plain) ? `Class${plain}Box` : plain);
    this.#ids.set(subject, id);
    const label = id === name || name === '' ? '' : `["${escaped(name)}"]`;
    this.#boxes.push(`class ${id}${label} {`, `  <<${escaped(annotation)}>>`, ...members.map((it) => `  ${it}`), '}');
    return id;
  }

  #arrow(from: string, arrow: string, to: string, label: string): void {
    this.#arrows.add(`${from} ${arrow} ${to} : ${escaped(label).replace(/(?<=directio)n$/, '#110;')}`);
  }

  /** The id of a class's box, which is drawn when it is first needed. */
  #schema(schema: SchemaInfo): string {
    const known = this.#ids.get(schema);
    if (known) return known;
    const fields = this.#showsFields ? ownFields(schema) : [];
    const annotation = schema.kind === 'edge' ? `edge ${schema.collection}` : (schema.declaration?.name ?? 'embedded');
    const members = fields.map((field) => `${escaped(field.name)}: ${typeName(field)}`);
    const id = this.#box(schema, schema.name, annotation, members);
    for (const field of fields) {
      const embed = embeddedSchema(field.type);
      if (embed) this.#arrow(id, '*--', this.#schema(embed), field.name);
    }
    for (const relation of schema.relations.values()) {
      if (relation.kind === 'belongsTo' || relation.kind === 'has') this.#reference(relation);
    }
    return id;
  }

  /** Both sides of a relation by key give the same arrow, from the class that holds the key. */
  #reference({ kind, owner, targets, foreignKey }: KeyRelation): void {
    const [holder, referred] = kind === 'belongsTo' ? [owner, targets[0]!] : [targets[0]!, owner];
    this.#arrow(this.#schema(holder), '..>', this.#schema(referred), foreignKey.name);
  }
}
