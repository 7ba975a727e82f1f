import { dumpFields } from '../documents/dump';
import { loadFields } from '../documents/load';
import { definitionError } from '../errors';
import { callThunk } from '../model/checks';
import { type SchemaInfo, schemaOf } from '../model/schema-info';
import type { Class } from '../shapes';
import { type Codec, expected } from './field-type';
import { isPlainObject } from './json';

const NOT_OBJECT = expected('an object');

/** The type of one embedded object. */
export function embedCodec(thunk: () => Class, where: string): Codec<object> {
  let schema: SchemaInfo | undefined;
  function resolve(): SchemaInfo {
    const found = schemaOf(callThunk(thunk, where) as Class, where);
    if (found.kind === 'embedded') return found;
    throw definitionError(where, `${found.name} has a collection of its own. Use a relation, not an embed.`);
  }
  const embedded = (): SchemaInfo => (schema ??= resolve());
  let describing = false;
  return {
    name: 'embed',
    kind: 'embed',
    target: () => embedded().class,
    get rule() {
      // A class may embed itself.
      if (describing) return { type: 'object' };
      describing = true;
      try {
        return embedded().rule;
      } finally {
        describing = false;
      }
    },
    cast: (input) => (input instanceof embedded().class ? input : expected(`an instance of ${embedded().name}`)),
    load: (stored) => (isPlainObject(stored) ? loadFields(embedded(), stored) : NOT_OBJECT),
    dump: (value) =>
      value instanceof embedded().class || isPlainObject(value) ? dumpFields(embedded(), value) : NOT_OBJECT,
  };
}

/** The class that a type embeds, once or as a list. */
export function embeddedSchema(type: Codec): SchemaInfo | undefined {
  const target = (type.item ?? type).target;
  return target && schemaOf(target());
}
