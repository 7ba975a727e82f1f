import { ArangoError, ErrorNum } from '../../errors';
import { compileRegex } from '../../functions/patterns/regex';
import { getAttribute, isObject, type Value, type ValueObject } from '../../values';
import { SYSTEM_ATTRIBUTES, type Document } from '../document';

const LEVELS = ['none', 'new', 'moderate', 'strict'];

/** ajv would enforce these, which draft 4 does not know and a server so passes over. */
const LATER_KEYWORDS = ['const', 'contains', 'propertyNames', 'if', 'then', 'else'];

/** The JSON Schema of a collection. */
export interface Schema {
  /** `{ rule, level, message, type }`, as the HTTP API and `SCHEMA_GET` show it. */
  readonly definition: ValueObject;
  /** Throws 1620 if the level asks for a check of this write and the document fails it. */
  validate(document: Document, previous: Document | undefined): void;
}

function invalid(reason: string): ArangoError {
  return new ArangoError(ErrorNum.VALIDATION_BAD_PARAMETER, `invalid schema validation parameter: ${reason}`);
}

/** Runs the patterns of a rule on the matcher that gives up, as JavaScript's own could hang the process. */
function boundedPattern(source: string): { test(text: string): boolean; toString(): string } {
  const regex = compileRegex(source, false);
  return { test: (text) => regex.test(text), toString: () => source };
}

/** OpenAPI's `nullable` means nothing to a server, and ajv cannot be told to ignore it. */
function withoutNullable(rule: Value): Value {
  if (Array.isArray(rule)) return rule.map(withoutNullable);
  if (!isObject(rule)) return rule;
  const entries = Object.entries(rule).filter(([name, value]) => name !== 'nullable' || typeof value !== 'boolean');
  // The members of an enum are data, not rules.
  return Object.fromEntries(
    entries.map(([name, value]) => [name, name === 'enum' && Array.isArray(value) ? value : withoutNullable(value)]),
  );
}

/** Compiles a JSON Schema of draft 4. Throws 1621 if it is none. */
export function compileRule(rule: Value): (value: Value) => boolean {
  if (!isObject(rule)) throw invalid('the rule must be an object');
  const { default: Ajv } = require('ajv-draft-04') as typeof import('ajv-draft-04');
  const lenient = { strict: false, unicodeRegExp: false, addUsedSchema: false, validateFormats: false };
  try {
    // The server reads every rule as draft 4, whatever it claims to be; `$async` would make ajv return a promise.
    const { $schema, $async, ...draft4 } = rule;
    const code = { regExp: Object.assign(boundedPattern, { code: boundedPattern.name }) };
    const ajv = new Ajv({ ...lenient, code, ownProperties: true, logger: false });
    for (const keyword of LATER_KEYWORDS) ajv.removeKeyword(keyword);
    const validate = ajv.compile(withoutNullable(draft4) as ValueObject);
    return (value) => validate(value);
  } catch (error) {
    throw invalid((error as Error).message);
  }
}

/** A document as a schema sees it. */
export function withoutSystemAttributes(document: ValueObject): ValueObject {
  return Object.fromEntries(Object.entries(document).filter(([name]) => !SYSTEM_ATTRIBUTES.has(name)));
}

/** Reads the `schema` property of a collection; null and `{}` mean none. */
export function readSchema(property: Value): Schema | undefined {
  if (property === null || (isObject(property) && Object.keys(property).length === 0)) return undefined;
  if (!isObject(property)) throw invalid('the schema must be an object');
  const rule = getAttribute(property, 'rule');
  const level = getAttribute(property, 'level') ?? 'strict';
  const message = getAttribute(property, 'message') ?? '';
  if (typeof level !== 'string' || !LEVELS.includes(level)) throw invalid(`level must be one of ${LEVELS.join(', ')}`);
  if (typeof message !== 'string') throw invalid('the message must be a string');
  if ((getAttribute(property, 'type') ?? 'json') !== 'json') throw invalid('the type must be json');
  const matchesRule = compileRule(rule);
  const isValid = (document: Document): boolean => matchesRule(withoutSystemAttributes(document));
  return {
    definition: { message, level, type: 'json', rule },
    validate(document, previous) {
      if (level === 'none' || (previous && level === 'new') || isValid(document)) return;
      if (previous && level === 'moderate' && !isValid(previous)) return;
      throw new ArangoError(ErrorNum.VALIDATION_FAILED, message || 'schema validation failed');
    },
  };
}
