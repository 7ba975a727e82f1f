import { bracketed, Code, indented, literal, printable, quote } from '../../literals';
import type {
  AnalyzerModel,
  ClassModel,
  FieldModel,
  GraphModel,
  Model,
  Options,
  RelationModel,
  SchemaModel,
  TypeModel,
  ViewModel,
} from '../model/model';
import { embedOf } from '../model/paths';
import { type Importable, Imports } from './imports';

const PLAIN_TYPES = {
  boolean: 'boolean',
  integer: 'number',
  float: 'number',
  date: 'string',
  datetime: 'Date',
  string: 'string',
  map: 'Record<string, unknown>',
  json: 'unknown',
  vector: 'number[]',
};

type Named = { name: string };

const listOf = (classes: readonly Named[]): string => literal(classes.map(({ name }) => new Code(name)));
const unionOf = (classes: readonly Named[]): string => classes.map(({ name }) => name).join(' | ');
const thunkOfList = (classes: readonly Named[]): Code => new Code(`() => ${listOf(classes)}`);
const thunkOf = (...classes: Named[]): Code =>
  classes.length === 1 ? new Code(`() => ${classes[0]!.name}`) : thunkOfList(classes);
/** The options as the last argument of a call, if there are any. */
const optional = (options: Options): Options[] => (literal(options) === '{}' ? [] : [options]);

function classSource(decorators: string[], head: string, ...groups: string[][]): string {
  const body = groups.filter((group) => group.length > 0).map((group) => group.map(indented).join('\n'));
  return [...decorators, `export class ${head} {${body.length > 0 ? `\n${body.join('\n\n')}\n` : ''}}`].join('\n');
}

/** One module with every class. It compiles under both decorator dialects, as CommonJS and as ESM. */
export function writeSource(model: Model): string {
  return new SourceWriter().file(model);
}

class SourceWriter {
  readonly #imports = new Imports();

  file({ analyzers, embeds, schemas, views, graphs, notes }: Model): string {
    const parts = [
      ...analyzers.map((analyzer) => this.#analyzer(analyzer)),
      ...embeds.map((embed) => classSource([], embed.name, this.#fields(embed))),
      ...schemas.map((schema) => this.#schema(schema)),
      ...views.map((view) => this.#view(view)),
      ...graphs.map((graph) => this.#graph(graph)),
      `export const schemas = ${listOf([...schemas, ...views, ...graphs])};`,
    ];
    const head = [
      '// Written by `arango-ecto pull`, and yours to edit.',
      ...notes.map((note) => `// - ${printable(note)}`),
      `import ${bracketed('{', this.#imports.specifiers)} from 'arango-ecto';`,
    ];
    return `${[head.join('\n'), ...parts].join('\n\n')}\n`;
  }

  #call(name: Importable, ...values: unknown[]): string {
    return `${this.#imports.use(name)}(${values.map(literal).join(', ')})`;
  }

  #analyzer({ name, analyzer, definition }: AnalyzerModel): string {
    return `export const ${name} = ${this.#call('defineAnalyzer', analyzer, definition)};`;
  }

  #typeSpec(type: TypeModel): string {
    if (type.kind === 'list') return `[${this.#typeSpec(type.item)}]`;
    return type.kind === 'vector' ? this.#call('vector', type.dimension) : quote(type.kind);
  }

  #annotation(type: TypeModel): string {
    switch (type.kind) {
      case 'list':
        return `${this.#annotation(type.item)}[]`;
      case 'embed':
        return type.target.name;
      case 'point':
        return this.#imports.use('GeoPoint');
      case 'geojson':
        return this.#imports.use('Geometry');
      default:
        return PLAIN_TYPES[type.kind];
    }
  }

  #field({ name, attribute, type }: FieldModel): string {
    const options = optional({ source: name === attribute ? undefined : attribute });
    const embed = embedOf(type);
    const decorator = embed
      ? this.#call(type.kind === 'list' ? 'EmbedsMany' : 'EmbedsOne', thunkOf(embed), ...options)
      : this.#call('Field', new Code(this.#typeSpec(type)), ...options);
    return `@${decorator} ${name}!: ${this.#annotation(type)}${type.kind === 'json' ? '' : ' | null'};`;
  }

  #fields(owner: ClassModel): string[] {
    return [...owner.fields.values()].map((field) => this.#field(field));
  }

  #relation({ name, decorator, edge, targets }: RelationModel): string {
    const item = targets.length === 1 ? unionOf(targets) : `(${unionOf(targets)})`;
    return `@${this.#call(decorator, thunkOf(...targets), { edge: thunkOf(edge) })} ${name}?: ${item}[];`;
  }

  #schema(schema: SchemaModel): string {
    const { name, collection, isEdge, options, ends, indexes, relations } = schema;
    const declaration = isEdge
      ? this.#call('EdgeSchema', collection, { from: thunkOfList(ends.from), to: thunkOfList(ends.to), ...options })
      : this.#call('Schema', collection, ...optional(options));
    const base = isEdge
      ? `${this.#imports.use('Edge')}<${unionOf(ends.from)}, ${unionOf(ends.to)}>`
      : this.#imports.use('Doc');
    const calls = [declaration, ...indexes.map((it) => this.#call('Index', it.fields, ...optional(it.options)))];
    return classSource(
      calls.map((call) => `@${call}`),
      `${name} extends ${base}`,
      this.#fields(schema),
      relations.map((relation) => this.#relation(relation)),
    );
  }

  #view({ name, view, options, links }: ViewModel): string {
    const members = links.map(
      (link) => `@${this.#call('Link', new Code(link.schema.name), link.options)} ${link.name}!: ${link.schema.name};`,
    );
    return classSource([`@${this.#call('View', view, ...optional(options))}`], name, members);
  }

  #graph({ name, graph, edges, orphans }: GraphModel): string {
    const options = { edges: thunkOfList(edges), orphans: orphans.length > 0 ? thunkOfList(orphans) : undefined };
    return classSource([`@${this.#call('NamedGraph', graph, options)}`], name);
  }
}
