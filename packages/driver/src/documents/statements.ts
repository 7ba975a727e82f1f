import { isRecord, requireCount, requireRecord, requireText, wrongArgument } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';

/** An attribute: one literal name, or the names that lead to a nested one. */
export type AttributePath = string | readonly string[];

export interface Statement {
  text: string;
  bindVars: Record<string, unknown>;
}

/** Finds the documents whose attributes equal the example's. A nested object matches by its own attributes. */
export function byExample(collection: string, example: object, limit: number | undefined, result = 'doc'): Statement {
  requireRecord(example, 'An example');
  const bindVars: Record<string, unknown> = { '@collection': collection };
  const clauses = leavesOf(example, []).map(([path, value], index) => {
    bindVars[`path${index}`] = path;
    bindVars[`value${index}`] = value;
    return `FILTER doc.@path${index} == @value${index}`;
  });
  if (limit !== undefined) {
    bindVars.limit = requireCount(limit, 'The limit');
    clauses.push('LIMIT @limit');
  }
  return { text: ['FOR doc IN @@collection', ...clauses, `RETURN ${result}`].join(' '), bindVars };
}

function leavesOf(example: object, parents: string[]): [path: string[], value: unknown][] {
  return Object.entries(example).flatMap(([name, value]): [string[], unknown][] => {
    const path = [...parents, name];
    if (value === undefined) {
      throw new DriverError(
        'invalid_argument',
        `The example has undefined for ${path.join('.')}. Use null to match a missing value, or leave it out.`,
      );
    }
    const isNested = isRecord(value) && typeof value.toJSON !== 'function' && Object.keys(value).length > 0;
    return isNested ? leavesOf(value, path) : [[path, value]];
  });
}

const SYSTEM_ATTRIBUTES = ['_key', '_id', '_rev'];
const AS_LIST = '(doc.@path == null ? [] : doc.@path)';
const ONLY_LISTS = 'FILTER ASSERT(doc.@path == null OR IS_ARRAY(doc.@path), "the attribute is not an array")';

/** For each change: the new value of the attribute, and what must hold first. */
const CHANGES = {
  set: { value: '@value', guard: '' },
  push: { value: `PUSH(${AS_LIST}, @value)`, guard: ONLY_LISTS },
  pushUnique: { value: `PUSH(${AS_LIST}, @value, true)`, guard: ONLY_LISTS },
  pull: { value: `REMOVE_VALUE(${AS_LIST}, @value)`, guard: ONLY_LISTS },
};

export type Change = keyof typeof CHANGES;

/** Reads and writes an attribute in one query, so that a rival gets a conflict and no change is lost. */
export function changeAttribute(
  collection: string,
  key: string,
  attribute: AttributePath,
  change: Change,
  value: unknown,
): Statement {
  const path = [attribute].flat().map((name) => requireText(name, 'The name of an attribute'));
  if (path.length === 0 || SYSTEM_ATTRIBUTES.includes(path[0]!)) {
    throw new DriverError('invalid_argument', 'Name an attribute to change, other than _key, _id and _rev.');
  }
  if (value === undefined) throw wrongArgument('The value', 'a JSON value', value);
  const bindVars: Record<string, unknown> = { '@collection': collection, key: requireText(key, 'A key'), value };
  if (change !== 'set') bindVars.path = path;

  // The outermost attribute is written whole, so that a new object is not merged into the old one.
  const patch = path.reduceRight((inner, name, depth) => {
    bindVars[`name${depth}`] = name;
    const entry = `{ [@name${depth}]: ${inner} }`;
    if (depth === 0) return entry;
    bindVars[`parent${depth}`] = path.slice(0, depth);
    return `MERGE(IS_OBJECT(doc.@parent${depth}) ? doc.@parent${depth} : {}, ${entry})`;
  }, CHANGES[change].value);

  const text = [
    'FOR doc IN @@collection FILTER doc._key == @key LIMIT 1',
    CHANGES[change].guard,
    `UPDATE doc WITH ${patch} IN @@collection OPTIONS { mergeObjects: false } RETURN NEW`,
  ];
  return { text: text.filter(Boolean).join(' '), bindVars };
}
