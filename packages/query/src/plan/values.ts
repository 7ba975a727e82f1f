// Casts a program's values to the form in which they are stored, and binds them.
import { types } from 'node:util';
import { type Codec, Doc, Invalid, isPlainObject, scalarTypes } from 'arango-ecto/schema';
import { QueryError, requireValue } from '../errors';
import type { ExprNode } from '../tree/nodes';
import { type Aql, bind } from './aql';
import { holdsSecret, isSecret, labelOf, type Typing } from './typing';

export type GivenNode = Extract<ExprNode, { kind: 'value' | 'placeholder' }>;

export function isGiven(node: ExprNode): node is GivenNode {
  return node.kind === 'value' || node.kind === 'placeholder';
}

/** Binds a value now, or a placeholder's on each run. */
export function bindGiven(node: GivenNode, secret: boolean, convert: (value: unknown) => unknown): Aql {
  if (node.kind === 'value') return bind(convert(node.value), secret);
  return { kind: 'bind', value: undefined, secret, placeholder: { name: node.name, convert } };
}

/** For the shapes that other query builders take in place of an operator. */
function operatorAdvice({ kind }: Codec, value: unknown): string {
  if (kind === 'array') return Array.isArray(value) ? '' : ' To match one item, use has() in a callback.';
  if (['map', 'json', 'geo', 'embed', 'vector'].includes(kind)) return '';
  if (Array.isArray(value)) return ' To match any of several values, use in() in a callback.';
  return isPlainObject(value) ? ' Operators are written in a callback, as in (u) => u.karma.gt(5).' : '';
}

function valueError(typing: Typing, fault: Invalid, advice: string): QueryError {
  return new QueryError(
    'invalid_value',
    `The value for ${[labelOf(typing), ...fault.path].join('.')} ${fault.message}.${advice}`,
  );
}

function castAndDump(codec: Codec, value: unknown): unknown {
  const cast = codec.cast(value);
  return cast instanceof Invalid ? cast : codec.dump(cast);
}

function dumpUntyped(value: unknown): unknown {
  if (types.isDate(value)) return scalarTypes.datetime.dump(value);
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Doc) return value._id ?? new Invalid('is a document that is not stored yet');
  if (!Array.isArray(value)) return scalarTypes.json.dump(value);
  // Other lists take the checked way, which also stops at a cycle.
  const items = value.map((item) => (Array.isArray(item) ? scalarTypes.json.dump(item) : dumpUntyped(item)));
  return items.find((item) => item instanceof Invalid) ?? items;
}

/** A value in the stored form of a type. It may be of the type, or in a form that params may have. */
export function toStored(typing: Typing, value: unknown, isCompared = false): unknown {
  if (value === null) return null;
  if (typing.kind === 'list' && Array.isArray(value)) return value.map((item) => toStored(typing.item, item));
  let stored: unknown;
  if (typing.kind !== 'value' || (typing.codec.kind === 'json' && !typing.codec.base)) {
    stored = dumpUntyped(value);
  } else {
    const { codec } = typing;
    // An integer may well be compared with 4.5.
    const base = codec.name === 'integer' && typeof value === 'number' ? scalarTypes.float : (codec.base ?? codec);
    stored = base.dump(value);
    if (stored instanceof Invalid) stored = castAndDump(base, value);
    if (stored instanceof Invalid && codec.name === 'key') stored = castAndDump(codec, value);
  }
  if (!(stored instanceof Invalid)) return stored;
  throw valueError(typing, stored, isCompared && typing.kind === 'value' ? operatorAdvice(typing.codec, value) : '');
}

/** One value to compare with something of this type. */
export function bindComparand(node: GivenNode, typing: Typing): Aql {
  return bindGiven(node, holdsSecret(typing), (value) => toStored(typing, requireValue(value, labelOf(typing)), true));
}

/** A list of values, each to compare with something of this type. It is one parameter, however long. */
export function bindComparands(node: GivenNode, typing: Typing): Aql {
  const label = labelOf(typing);
  return bindGiven(node, holdsSecret(typing), (list) => {
    if (Array.isArray(requireValue(list, label))) {
      return Array.from(list as unknown[], (item) => toStored(typing, requireValue(item, label)));
    }
    throw new QueryError('invalid_value', `The filter on ${label} needs an array of values.`);
  });
}

/** Text for a pattern or a search, whatever the type of the field. */
export function bindText(node: GivenNode, typing: Typing, change: (text: string) => string = (text) => text): Aql {
  return bindGiven(node, isSecret(typing), (text) => {
    if (typeof requireValue(text, labelOf(typing)) === 'string') return change(text as string);
    throw new QueryError('invalid_value', `The filter on ${labelOf(typing)} needs text, not a ${typeof text}.`);
  });
}

/** Text that a `LIKE` pattern matches literally. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
