// What tells the rows of a paged query apart where they are no documents of a collection.
import { type Aql, array, attribute, binary, call, itemAt, loop, ONE, returning } from './aql';
import type { Plan } from './plan';
import { holdsSecret, kindOf, type Planned } from './typing';

function partsOf({ aql, typing }: Planned, plan: Plan): Aql[] {
  if (typing.kind === 'document') return [attribute(aql, '_id')];
  if (typing.kind === 'object') {
    return [...typing.fields].flatMap(([key, inner]) => partsOf({ aql: attribute(aql, key), typing: inner }, plan));
  }
  if (typing.kind === 'tuple') {
    return typing.items.flatMap((inner, at) => partsOf({ aql: itemAt(aql, at), typing: inner }, plan));
  }
  plan.identityIsSecret ||= holdsSecret(typing);
  return [aql];
}

/** Equal for equal values only. It goes into page tokens, so a whole document or shape will not do. */
export function identityOf(value: Planned, plan: Plan): Aql {
  const parts = partsOf(value, plan);
  const isShort =
    value.typing.kind === 'document' ||
    !['map', 'embed', 'array', 'vector', 'geo'].includes(kindOf(value.typing) ?? '');
  return isShort ? parts[0]! : call('HASH', array(parts));
}

/** Each item of a list as `[item, number]`, where the number tells equal items apart. */
export function numberRepeats(list: Aql, plan: Plan): Aql {
  const [item, key, total, number] = [
    plan.variable('item'),
    plan.variable('key'),
    plan.variable('total'),
    plan.variable('number'),
  ];
  return plan.subquery([
    loop(item, list),
    { kind: 'collect', keys: [[key, item]], aggregates: [[total, call('COUNT', ONE)]] },
    loop(number, binary(ONE, '..', total)),
    returning(array([key, number])),
  ]);
}
