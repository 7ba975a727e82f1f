// Finds how a view indexes a field, which may differ from class to class.
import {
  type AnalyzerUse,
  type Codec,
  coverageAt,
  embeddedSchema,
  type SchemaInfo,
  type SearchCoverage,
  type ViewInfo,
  type ViewLink,
} from 'arango-ecto/schema';
import { QueryError } from '../../errors';
import type { BindingNode, ExprNode } from '../../tree/nodes';
import { describeNode } from '../../tree/walk';
import { anyOf, type Aql, attribute, call, literal } from '../aql';
import { storedField, unknownField } from '../fields';
import type { Scope } from '../plan';
import { type Typing, UNKNOWN, valueTyping } from '../typing';

export interface SearchContext {
  readonly binding: BindingNode;
  readonly row: Aql;
  /** Undefined for a view given by name, of which nothing is known. */
  readonly view: ViewInfo | undefined;
  readonly scope: Scope;
  /** Chosen by `withAnalyzer`. */
  readonly analyzer?: string;
}

/** One way in which the view holds a field. */
export interface Indexed {
  readonly aql: Aql;
  /** Of one element, since a view indexes those of an array one by one. */
  readonly typing: Typing;
  readonly analyzer: AnalyzerUse;
  readonly coverage: SearchCoverage | undefined;
}

/** Which of a field's analyzers suits a search, and what to say if none does. */
export interface Need {
  choose(analyzers: readonly AnalyzerUse[], typing: Typing): AnalyzerUse | undefined;
  readonly lacks: string;
}

export const invalidSearch = (message: string): QueryError => new QueryError('invalid_search', message);

function pathOf(node: ExprNode, binding: BindingNode): string[] | undefined {
  if (node.kind === 'field') return node.binding === binding ? [...node.path] : undefined;
  const start = node.kind === 'property' && typeof node.key === 'string' ? pathOf(node.of, binding) : undefined;
  return start && [...start, (node as { key: string }).key];
}

function resolve({ schema: root }: ViewLink, path: readonly string[]): { attributes: string[]; typing: Typing } {
  let schema: SchemaInfo | undefined = root;
  let codec: Codec | undefined;
  let secret = false;
  const attributes = path.map((name) => {
    const field = schema && storedField(schema, name);
    codec = field?.type;
    secret ||= field?.redact === true;
    schema = codec && embeddedSchema(codec);
    return field?.source ?? name;
  });
  const label = [root.name, ...path].join('.');
  return { attributes, typing: codec ? valueTyping(codec.item ?? codec, label, secret) : { kind: 'unknown', secret } };
}

const along = (row: Aql, attributes: readonly string[]): Aql =>
  attributes.reduce((of, name) => attribute(of, name), row);

function indexedForms(
  subject: ExprNode,
  need: Need,
  { binding, row, view, analyzer: chosen }: SearchContext,
): Indexed[] {
  const path = pathOf(subject, binding);
  if (!path?.length) {
    throw invalidSearch(
      `A search compares a plain field of the view with a value, not ${describeNode(subject)}. Move this to where().`,
    );
  }
  if (!view)
    return [{ aql: along(row, path), typing: UNKNOWN, analyzer: { name: chosen ?? 'identity' }, coverage: undefined }];
  const links = view.links.filter((link) => link.schema.fields.has(path[0]!));
  if (links.length === 0)
    throw unknownField(
      view.links.map((link) => link.schema),
      path[0]!,
    );

  const forms = new Map<string, Indexed>();
  let problem = `it is not indexed. Add it to the fields of the @Link`;
  for (const link of links) {
    const { attributes, typing } = resolve(link, path);
    const coverage = coverageAt(link.coverage, attributes);
    if (!coverage) continue;
    const offered = coverage.analyzers.filter(({ name }) => chosen === undefined || name === chosen);
    const analyzer = need.choose(offered, typing);
    const byPosition = coverage.trackListPositions && link.schema.fields.get(path[0]!)!.type.kind === 'array';
    if (analyzer && !byPosition)
      forms.set(JSON.stringify([attributes, analyzer.name]), {
        aql: along(row, attributes),
        typing,
        analyzer,
        coverage,
      });
    else if (byPosition)
      problem = 'its link has trackListPositions, so only a fragment that names a position can match';
    else problem = offered.length === 0 ? `it is not indexed with the analyzer ${chosen}` : need.lacks;
  }
  if (forms.size > 0) return [...forms.values()];
  throw invalidSearch(`A search on ${path.join('.')} in ${view.class.name} could never match: ${problem}.`);
}

/** A `search-alias` view knows each field's analyzer by itself. */
export function inAnalyzer(condition: Aql, name: string, { view }: SearchContext): Aql {
  return name === 'identity' || view?.type === 'search-alias' ? condition : call('ANALYZER', condition, literal(name));
}

/** A condition on a field, for each way in which the view holds it. */
export function onField(subject: ExprNode, need: Need, context: SearchContext, build: (field: Indexed) => Aql): Aql {
  return anyOf(
    indexedForms(subject, need, context).map((field) => inAnalyzer(build(field), field.analyzer.name, context)),
  );
}
