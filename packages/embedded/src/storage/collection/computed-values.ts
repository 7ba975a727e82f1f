import { ArangoError, badParameter, notImplemented } from '../../errors';
import { hasAttribute, setAttribute, type Value, type ValueObject } from '../../values';
import type { Database } from '../database';
import { SYSTEM_ATTRIBUTES, type Document } from '../document';
import { option } from '../options';

/** Compiles `RETURN …` over the bind parameter `@doc`, and throws if it is more than that or reads collections. */
export type CompileExpression = (
  expression: string,
  options: { database: Database; failOnWarning: boolean },
) => (document: ValueObject) => Value;

export type WriteKind = 'insert' | 'update' | 'replace';

const WRITE_KINDS: readonly string[] = ['insert', 'update', 'replace'];

export interface ComputedValue {
  readonly definition: {
    name: string;
    expression: string;
    computeOn: string[];
    overwrite: boolean;
    failOnWarning: boolean;
    keepNull: boolean;
  };
  readonly compute: (document: ValueObject) => Value;
}

function invalid(reason: string): ArangoError {
  return badParameter(`invalid 'computedValues' entry: ${reason}`);
}

function readComputedValue(entry: Value, database: Database): ComputedValue {
  const name = option(entry, 'name', 'string');
  const expression = option(entry, 'expression', 'string');
  const overwrite = option(entry, 'overwrite', 'boolean');
  const computeOn = option(entry, 'computeOn', 'array of strings') ?? [...WRITE_KINDS];
  const failOnWarning = option(entry, 'failOnWarning', 'boolean') ?? false;
  const keepNull = option(entry, 'keepNull', 'boolean') ?? true;
  if (!name || !expression || overwrite === undefined) throw invalid('name, expression and overwrite are required');
  if (SYSTEM_ATTRIBUTES.has(name)) throw invalid(`the system attribute '${name}' cannot be computed`);
  if (computeOn.length === 0 || computeOn.some((kind) => !WRITE_KINDS.includes(kind))) {
    throw invalid(`computeOn takes one or more of ${WRITE_KINDS.join(', ')}`);
  }
  const compile = database.engine.parts.compileExpression;
  if (!compile) throw notImplemented('computed values');
  try {
    const compute = compile(expression, { database, failOnWarning });
    return { definition: { name, expression, computeOn, overwrite, failOnWarning, keepNull }, compute };
  } catch (error) {
    throw error instanceof ArangoError && error.status !== 501 ? invalid(error.message) : error;
  }
}

/** Reads the `computedValues` property of a collection. */
export function readComputedValues(entries: readonly Value[], database: Database): ComputedValue[] {
  const values = entries.map((entry) => readComputedValue(entry, database));
  if (new Set(values.map(({ definition }) => definition.name)).size < values.length) {
    throw invalid('an attribute can be computed only once');
  }
  return values;
}

/** The document with its computed attributes. No expression sees the result of another. */
export function applyComputedValues(values: readonly ComputedValue[], document: Document, kind: WriteKind): Document {
  if (values.length === 0) return document;
  const computed = { ...document };
  for (const { definition, compute } of values) {
    const { name, computeOn, overwrite, keepNull } = definition;
    if (!computeOn.includes(kind) || (!overwrite && hasAttribute(document, name))) continue;
    const value = compute(document);
    if (value === null && !keepNull) delete computed[name];
    else setAttribute(computed, name, value);
  }
  return computed;
}
