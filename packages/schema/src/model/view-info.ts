import { didYouMean } from 'arango-ecto/errors';
import { lineage, membersOf } from '../decorators/declarations';
import type { LinkFieldOptions, LinkMember, ViewDeclaration } from '../decorators/views';
import { definitionError } from '../errors';
import type { Class } from '../shapes';
import { embeddedSchema } from '../types/embed';
import { resolveAnalyzer } from './analyzers';
import { checkChoice, checkOptions, defined, isClassItself } from './checks';
import { storedField, storedPath } from './paths';
import { resolveTargets } from './relations';
import type { SchemaInfo } from './schema-info';
import { SEARCH_STORAGE_OPTIONS, type SearchCoverage, withStoredNames } from './search-coverage';

/** A view in the form that the server takes, with stored names. */
export interface ViewDefinition {
  name: string;
  type: 'arangosearch' | 'search-alias';
  [option: string]: unknown;
}

export interface ViewLink {
  readonly schema: SchemaInfo;
  readonly coverage: SearchCoverage;
  /** What the definition holds for it. */
  readonly settings: object;
}

export interface ViewInfo {
  readonly class: Class;
  readonly name: string;
  readonly type: ViewDefinition['type'];
  readonly links: readonly ViewLink[];
  readonly definition: ViewDefinition;
}

const LINK_OPTIONS = ['analyzers', 'includeAllFields', 'trackListPositions', 'storeValues', 'cache', 'fields'];

function linkLevel(
  schema: SchemaInfo | undefined,
  options: LinkFieldOptions,
  parent: SearchCoverage | undefined,
  where: string,
): Omit<ViewLink, 'schema'> {
  checkOptions(where, options, LINK_OPTIONS);
  if (options.analyzers !== undefined && !Array.isArray(options.analyzers)) {
    throw definitionError(where, "analyzers must be a list, as in ['text_en'].");
  }
  const analyzers = options.analyzers?.map((analyzer) => resolveAnalyzer(analyzer, where));
  const coverage: SearchCoverage = {
    analyzers: analyzers ?? parent?.analyzers ?? [resolveAnalyzer('identity', where)],
    indexed: parent !== undefined,
    includeAllFields: options.includeAllFields ?? parent?.includeAllFields ?? false,
    trackListPositions: options.trackListPositions ?? parent?.trackListPositions ?? false,
    storesExistence: options.storeValues ? options.storeValues === 'id' : (parent?.storesExistence ?? false),
    fields: new Map(),
  };
  const fields = Object.entries(options.fields ?? {}).map(([name, inner = {}]) => {
    const field = schema && storedField(schema, name, where);
    const level = linkLevel(field && embeddedSchema(field.type), inner, coverage, `${where}.${name}`);
    coverage.fields.set(field?.source ?? name, level.coverage);
    return [field?.source ?? name, level.settings];
  });
  const names = analyzers?.map((analyzer) => analyzer.name);
  return {
    coverage,
    settings: defined({ ...options, analyzers: names, fields: options.fields && Object.fromEntries(fields) }),
  };
}

function aliasLink(schema: SchemaInfo, options: LinkMember['options'], where: string): ViewLink {
  checkOptions(where, options, ['index']);
  const inverted = schema.indexes.filter((index) => index.coverage);
  const index = inverted.find(({ name }) => name === options.index);
  if (index)
    return { schema, coverage: index.coverage!, settings: { collection: schema.collection, index: index.name } };
  const advice = didYouMean(
    String(options.index),
    inverted.map(({ name }) => name),
  );
  throw definitionError(
    where,
    `in a search-alias view, { index } must name an inverted index of ${schema.name}. ${advice}`,
  );
}

function resolveLinks(target: Class, isAlias: boolean): ViewLink[] {
  const links = [...membersOf(target)].map(([name, member]) => {
    const where = `${target.name}.${name}`;
    if (member.is !== 'link') throw definitionError(where, 'a view has only @Link properties.');
    const isClass = typeof member.target !== 'function' || isClassItself(member.target);
    const schema = resolveTargets(isClass ? () => member.target : member.target, where)[0]!;
    if (isAlias) return aliasLink(schema, member.options, where);
    return { schema, ...linkLevel(schema, member.options, undefined, where) };
  });
  if (links.length === 0) throw definitionError(target.name, 'a view needs at least one property with @Link.');
  if (!isAlias && new Set(links.map(({ schema }) => schema.collection)).size < links.length) {
    throw definitionError(target.name, 'it links one collection twice. Merge the two links.');
  }
  return links;
}

/** A view's own options name a field once, so every linked class that has it must store it alike. */
function sharedPath(links: ViewLink[], path: string, where: string): string {
  const holders = links.filter(({ schema }) => schema.fields.has(String(path).split('.')[0]!));
  const stored = (holders.length > 0 ? holders : links).map(({ schema }) => storedPath(schema, path, where).text);
  if (new Set(stored).size === 1) return stored[0]!;
  throw definitionError(where, `its classes store ${JSON.stringify(path)} under different names.`);
}

function describeView(target: Class, { name, options }: ViewDeclaration): ViewInfo {
  const where = target.name;
  const type = checkChoice(where, 'type', options.type, ['arangosearch', 'search-alias']);
  const links = resolveLinks(target, type === 'search-alias');
  if (options.type === 'search-alias') {
    checkOptions(where, options, ['type']);
    return { class: target, name, type, links, definition: { name, type, indexes: links.map((it) => it.settings) } };
  }
  checkOptions(where, options, ['type', 'primarySortCache', ...SEARCH_STORAGE_OPTIONS]);
  const definition = {
    ...withStoredNames(options, where, (path) => sharedPath(links, path, where)),
    name,
    type,
    links: Object.fromEntries(links.map((link) => [link.schema.collection, link.settings])),
  };
  return { class: target, name, type, links, definition };
}

const described = new WeakMap<Class, ViewInfo | null>();

/** Describes a class with `@View`, once. Undefined for anything else. */
export function viewOf(target: Class): ViewInfo | undefined {
  if (typeof target !== 'function') return undefined;
  if (!described.has(target)) {
    const declaration = lineage(target).findLast((it) => it.view)?.view;
    described.set(target, declaration ? describeView(target, declaration) : null);
  }
  return described.get(target) ?? undefined;
}
