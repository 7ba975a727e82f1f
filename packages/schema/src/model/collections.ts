import type { ServerSchema } from '../decorators/schemas';
import { definitionError } from '../errors';
import { checkChoice, checkOptions, defined } from './checks';
import { storedField } from './paths';
import type { SchemaInfo } from './schema-info';

/** A collection in the form that the server takes, with stored names. Type 2 holds documents, type 3 edges. */
export interface CollectionDefinition {
  name: string;
  type: 2 | 3;
  [option: string]: unknown;
}

function serverSchema(schema: SchemaInfo, given: ServerSchema): object {
  const where = `${schema.name}, in the option schema`;
  checkOptions(where, given, ['rule', 'required', 'level', 'message']);
  if (given.rule && given.required) throw definitionError(where, 'put `required` inside the rule that you give.');
  const derived = schema.rule;
  // The server hides the system attributes from its validation, so requiring one would refuse every document.
  const required = given.required
    ?.map((name) => storedField(schema, name, where))
    .filter((field) => Object.hasOwn(derived.properties, field.source));
  for (const field of required ?? []) derived.properties[field.source] = field.type.rule;
  return {
    rule:
      given.rule ??
      defined({ ...derived, required: required?.length ? required.map((field) => field.source) : undefined }),
    level: checkChoice(where, 'level', given.level, ['strict', 'none', 'new', 'moderate']),
    message: given.message ?? `does not fit the schema of ${schema.collection}`,
  };
}

export function collectionDefinition(schema: SchemaInfo): CollectionDefinition {
  const name = schema.collection;
  const options = schema.declaration!.options;
  const { keyOptions = {} } = options;
  checkOptions(`${schema.name}, in keyOptions`, keyOptions, ['type', 'allowUserKeys', 'increment', 'offset']);
  checkChoice(schema.name, 'keyOptions.type', keyOptions.type, ['traditional', 'autoincrement', 'uuid', 'padded']);
  const source = (field: string): string => storedField(schema, field, schema.name).source;
  return defined({
    ...options,
    name,
    type: schema.kind === 'edge' ? 3 : 2,
    shardKeys: options.shardKeys?.map(source),
    computedValues: options.computedValues?.map((it) => ({ overwrite: true, ...it, name: source(it.name) })),
    schema: options.schema && serverSchema(schema, options.schema),
  });
}
