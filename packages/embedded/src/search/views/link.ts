import type { Database } from '../../storage';
import { equals, type ValueObject } from '../../values';
import type { Analyzer } from '../analyzers/analyzer';
import { IDENTITY } from '../analyzers/built-in';
import { localName, requireAnalyzer } from '../analyzers/registry';
import type { DefinitionReader } from '../definition-reader';
import type { DraftRule, FieldRule } from '../store/field-rule';

export interface LinkDefinition {
  readonly rule: FieldRule;
  /** As the server reports it: a field shows only what differs from its parent. */
  readonly description: ValueObject;
}

/** What a field inherits from its parent. */
interface Options {
  readonly analyzers: readonly Analyzer[];
  readonly includeAllFields: boolean;
  readonly trackListPositions: boolean;
  readonly storeValues: 'none' | 'id' | 'value';
  readonly cache: boolean;
}

const DEFAULTS: Options = {
  analyzers: [IDENTITY],
  includeAllFields: false,
  trackListPositions: false,
  storeValues: 'none',
  cache: false,
};

function readOptions(definition: DefinitionReader, parent: Options, database: Database): Options {
  const names = definition.has('analyzers') ? definition.strings('analyzers') : undefined;
  return {
    analyzers: names ? [...new Set(names.map((name) => requireAnalyzer(database, name)))] : parent.analyzers,
    includeAllFields: definition.boolean('includeAllFields', parent.includeAllFields),
    trackListPositions: definition.boolean('trackListPositions', parent.trackListPositions),
    storeValues: definition.choice('storeValues', ['none', 'id', 'value'], parent.storeValues),
    cache: definition.boolean('cache', parent.cache),
  };
}

function describeOptions(options: Options, database: Database): ValueObject {
  return { ...options, analyzers: options.analyzers.map((analyzer) => localName(database, analyzer)) };
}

function ruleOf(options: Options, fields: ReadonlyMap<string, FieldRule>, nested?: FieldRule): FieldRule {
  const plain: DraftRule = {
    analyzers: options.analyzers,
    indexesScalars: true,
    arrays: options.trackListPositions ? 'track' : 'flatten',
    refusesObjects: false,
    storesPresence: options.storeValues !== 'none',
    notesAbsence: false,
    fields: new Map(),
  };
  if (options.includeAllFields) plain.otherFields = plain;
  return { ...plain, fields, nested };
}

function readField(definition: DefinitionReader, parent: Options, database: Database): LinkDefinition {
  const options = readOptions(definition, parent, database);
  const readGroup = (group: 'fields' | 'nested'): { rules: Map<string, FieldRule>; shown: ValueObject } => {
    const members = Object.entries(definition.object(group, {}).source).map(
      ([name, member]) => [name, readField(definition.child(member, name), options, database)] as const,
    );
    const descriptions = Object.fromEntries(members.map(([name, { description }]) => [name, description]));
    return {
      rules: new Map(members.map(([name, { rule }]) => [name, rule])),
      shown: members.length > 0 ? { [group]: descriptions } : {},
    };
  };
  const [fields, nested] = [readGroup('fields'), readGroup('nested')];
  const inherited = describeOptions(parent, database);
  const own = Object.entries(describeOptions(options, database)).filter(
    ([name, value]) => !equals(value, inherited[name]!),
  );
  return {
    rule: ruleOf(options, fields.rules, nested.rules.size > 0 ? ruleOf(options, nested.rules) : undefined),
    description: { ...Object.fromEntries(own), ...fields.shown, ...nested.shown },
  };
}

/** Reads the link of an `arangosearch` view to one collection. */
export function readLink(definition: DefinitionReader, database: Database): LinkDefinition {
  const { rule, description } = readField(definition, DEFAULTS, database);
  if (rule.nested) throw definition.refuse('nested', 'inside a field, not at the top of a link');
  const { cache, ...defaults } = describeOptions(DEFAULTS, database);
  return { rule, description: { ...defaults, fields: {}, ...description } };
}
