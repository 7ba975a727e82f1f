import { badParameter } from '../../errors';
import { parseFieldPath, type Database } from '../../storage';
import type { ValueObject } from '../../values';
import { readFeatures, type Analyzer } from '../analyzers/analyzer';
import { IDENTITY } from '../analyzers/built-in';
import { localName, requireAnalyzer } from '../analyzers/registry';
import type { DefinitionReader } from '../definition-reader';
import type { DraftRule, FieldRule } from '../store/field-rule';

export interface InvertedFields {
  readonly rule: FieldRule;
  /** The fields that a `FILTER` can use. One inside a nested field is spelt `outer[?].inner`. */
  readonly filterable: ReadonlySet<string>;
  readonly description: ValueObject & { fields: ValueObject[] };
}

/** What a field inherits from the index, or from the nested field around it. */
interface Options {
  /** With the features that the definition asks for. */
  readonly analyzer: Analyzer;
  readonly hasOwnFeatures: boolean;
  readonly includeAllFields: boolean;
  readonly trackListPositions: boolean;
  readonly searchField: boolean;
}

const SWITCHES = ['includeAllFields', 'trackListPositions', 'searchField'] as const;

const DEFAULTS: Options = {
  analyzer: IDENTITY,
  hasOwnFeatures: false,
  includeAllFields: false,
  trackListPositions: false,
  searchField: false,
};

function readOptions(definition: DefinitionReader, parent: Options, database: Database): Options {
  const analyzer = definition.has('analyzer') ? requireAnalyzer(database, definition.get('analyzer')) : parent.analyzer;
  const inherited = (parent.hasOwnFeatures ? parent.analyzer : analyzer).features;
  return {
    analyzer: { ...analyzer, features: definition.has('features') ? readFeatures(definition) : inherited },
    hasOwnFeatures: parent.hasOwnFeatures || definition.has('features'),
    includeAllFields: definition.boolean('includeAllFields', parent.includeAllFields),
    trackListPositions: definition.boolean('trackListPositions', parent.trackListPositions),
    searchField: definition.boolean('searchField', parent.searchField),
  };
}

function arraysOf({ searchField, trackListPositions }: Options, otherwise: 'refuse' | 'skip'): FieldRule['arrays'] {
  if (!searchField) return otherwise;
  return trackListPositions ? 'track' : 'flatten';
}

/** A rule that indexes nothing by itself, but with `includeAllFields` everything below it. */
function passage(options: Options): DraftRule {
  const common = { analyzers: [options.analyzer], refusesObjects: false, storesPresence: true, notesAbsence: false };
  const others: DraftRule = { ...common, indexesScalars: true, arrays: arraysOf(options, 'skip'), fields: new Map() };
  others.otherFields = others;
  return {
    ...common,
    indexesScalars: false,
    arrays: arraysOf(options, 'refuse'),
    fields: new Map(),
    otherFields: options.includeAllFields ? others : undefined,
  };
}

/** Finds or makes the rule at the end of a field's path. */
function descend(root: DraftRule, name: string, parent: Options, own: Options): DraftRule {
  const { path, expansion } = parseFieldPath(name);
  let rule = root;
  [...path, ...(expansion ?? [])].forEach((attribute, depth) => {
    const expands = expansion !== undefined && depth === path.length - 1;
    const known = rule.fields.get(attribute);
    if (known && expands !== (known.arrays === 'expand')) {
      throw badParameter(`the field '${name}' is indexed both with and without [*]`);
    }
    const next =
      known ?? passage({ ...parent, searchField: own.searchField, trackListPositions: own.trackListPositions });
    if (expands) next.arrays = 'expand';
    rule.refusesObjects = false;
    rule.fields.set(attribute, next);
    rule = next;
  });
  return rule;
}

function readGroup(definition: DefinitionReader, group: string, parent: Options, database: Database): InvertedFields {
  const root = passage(parent);
  const filterable = new Set<string>();
  const names = new Set<string>();
  const fields = definition.array(group, []).map((written) => {
    const field = definition.child(typeof written === 'string' ? { name: written } : written, group);
    const name = field.string('name');
    if (names.has(name)) throw badParameter(`the field '${name}' is indexed twice`);
    names.add(name);
    const options = readOptions(field, parent, database);
    if (options.searchField && name.includes('[*]')) throw field.refuse('name', 'without [*], as searchField is set');
    const nested = readGroup(field, 'nested', { ...options, includeAllFields: false }, database);
    const isNested = nested.description.fields.length > 0;
    configure(descend(root, name, parent, options), options, isNested ? nested.rule : undefined);
    if (!options.searchField && !options.trackListPositions) filterable.add(name);
    for (const inner of nested.filterable) filterable.add(`${name}[?].${inner}`);
    return {
      name,
      ...(options.analyzer.name !== parent.analyzer.name && { analyzer: localName(database, options.analyzer) }),
      ...(field.has('features') && { features: [...options.analyzer.features] }),
      ...Object.fromEntries(SWITCHES.filter((key) => options[key] !== parent[key]).map((key) => [key, options[key]])),
      ...field.switchesOn('cache'),
      ...(isNested && { nested: nested.description.fields }),
    };
  });
  return { rule: root, filterable, description: { fields } };
}

function configure(rule: DraftRule, options: Options, nested: FieldRule | undefined): void {
  const takesWholeValues = nested !== undefined || options.analyzer.tokenizer.readShape !== undefined;
  const isExpanded = rule.arrays === 'expand';
  rule.analyzers = [options.analyzer];
  rule.otherFields = passage(options).otherFields;
  rule.nested = nested;
  rule.indexesScalars = !nested;
  rule.notesAbsence = !nested && !options.searchField;
  if (!isExpanded) rule.arrays = arraysOf(options, takesWholeValues ? 'skip' : 'refuse');
  rule.refusesObjects = !(
    takesWholeValues ||
    isExpanded ||
    options.searchField ||
    rule.otherFields ||
    rule.fields.size
  );
}

/** Reads what an inverted index is to hold. */
export function readInvertedFields(definition: DefinitionReader, database: Database): InvertedFields {
  const options = readOptions(definition, DEFAULTS, database);
  const { rule, filterable, description } = readGroup(definition, 'fields', options, database);
  if (description.fields.length === 0 && !options.includeAllFields) {
    throw definition.refuse('fields', 'a non-empty array, unless includeAllFields is set');
  }
  return {
    rule,
    filterable,
    description: {
      ...description,
      analyzer: localName(database, options.analyzer),
      features: [...options.analyzer.features],
      ...Object.fromEntries(SWITCHES.map((key) => [key, options[key]])),
    },
  };
}
