import { definitionError } from '../errors';

const KEY = /^[\w\-.@()+,=;$!*'%:]{1,254}$/;
// Extended names, which servers take by default from 3.12.
const NAME = /^(?![\d._ ])[^/:\p{Cc}]+(?<! )$/u;

/** True if a document could have this `_key`. */
export function isKey(value: unknown): value is string {
  return typeof value === 'string' && KEY.test(value);
}

/** The collection that an `_id` names. */
export function collectionOfId(id: string): string {
  return id.slice(0, Math.max(id.indexOf('/'), 0));
}

/** True if a collection, view, index or graph could have this name. */
export function isName(name: unknown): name is string {
  return typeof name === 'string' && NAME.test(name) && name === name.normalize() && Buffer.byteLength(name) <= 256;
}

export function checkName(where: string, what: string, name: unknown): string {
  if (isName(name)) return name;
  throw definitionError(
    where,
    `${JSON.stringify(name)} cannot name ${what}. Start with a letter, leave out "/" and ":", and keep to 256 bytes.`,
  );
}
