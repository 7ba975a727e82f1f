import { ArangoError, ErrorNum } from '../../errors';

/** `a.b[*].c` is `{ path: ['a', 'b'], expansion: ['c'] }`; `a[*]` has an empty expansion, and `a` has none. */
export interface FieldPath {
  readonly path: readonly string[];
  readonly expansion?: readonly string[];
}

/** Reads an index field, which may expand one array. */
export function parseFieldPath(field: string): FieldPath {
  const [head = '', tail, ...further] = field.split('[*]');
  const path = head.split('.');
  const expansion = tail?.split('.').slice(1);
  const wellFormed = further.length === 0 && (!tail || tail.startsWith('.'));
  if (!wellFormed || [...path, ...(expansion ?? [])].some((name) => name === '' || name.includes('['))) {
    throw new ArangoError(ErrorNum.ATTRIBUTE_PARSER_FAILED, `cannot parse the index attribute '${field}'`);
  }
  return { path, expansion };
}
