// What queries mean, over plain arrays. A row is a list with one plain object, or null, for each binding.

/** Missing values come first. The texts that are compared hold lower-case letters and digits only. */
export function compare(a, b) {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  return Number(a > b) - Number(a < b);
}

const present =
  (test) =>
  (...values) =>
    values.every((value) => value !== null) && test(...values);
const strict = (compute) => (a, b) => (a === null || b === null ? null : compute(a, b) + 0);

const OPERATORS = {
  eq: present((a, b) => a === b),
  ne: (a, b) => a === null || a !== b,
  lt: present((a, b) => a < b),
  lte: present((a, b) => a <= b),
  gt: present((a, b) => a > b),
  gte: present((a, b) => a >= b),
  between: present((a, low, high) => a >= low && a <= high),
  in: (a, list) => list.includes(a),
  notIn: (a, list) => !list.includes(a),
  isNull: (a) => a === null,
  isNotNull: (a) => a !== null,
  startsWith: present((a, b) => a.startsWith(b)),
  endsWith: present((a, b) => a.endsWith(b)),
  contains: present((a, b) => a.includes(b)),
  has: present((list, item) => list.includes(item)),
  hasAny: (list, items) => items.some((item) => list?.includes(item)),
  hasAll: (list, items) => items.every((item) => list?.includes(item)),
  isEmpty: (list) => !list?.length,
  length: (list) => list?.length ?? 0,
  add: strict((a, b) => a + b),
  sub: strict((a, b) => a - b),
  mul: strict((a, b) => a * b),
  mod: (a, b) => (b === 0 ? null : strict((x, y) => x % y)(a, b)),
  coalesce: (a, b) => a ?? b,
  and: (...parts) => parts.every(Boolean),
  or: (...parts) => parts.some(Boolean),
  not: (part) => !part,
};

/** A term is `{ value }`, `{ binding, path }` or `{ operator, operands }`. */
export function evaluate(term, row) {
  if ('value' in term) return term.value;
  if (term.path) return term.path.reduce((of, name) => of?.[name] ?? null, row[term.binding % row.length]);
  return OPERATORS[term.operator](...term.operands.map((operand) => evaluate(operand, row)));
}

function partners(item, { over, on }, { items, links }) {
  if (over === 'parent') return items.filter((other) => other.id === item.parentId);
  if (over === 'children') return items.filter((other) => other.parentId === item.id);
  if (over === 'condition') return items.filter((other) => evaluate(on, [item, other]));
  return links.filter(([start]) => start === item.id).flatMap(([, end]) => items.filter((other) => other.id === end));
}

function sourceRows({ join, where }, data) {
  const rows = data.items.flatMap((item) => {
    if (!join) return [[item]];
    const others = partners(item, join, data);
    return (others.length === 0 && join.left ? [null] : others).map((other) => [item, other]);
  });
  return rows.filter((row) => !where || evaluate(where, row));
}

function statistics(values) {
  const known = values.filter((value) => value !== null).sort(compare);
  const total = known.length > 0 ? known.reduce((a, b) => a + b) : null;
  return [values.length, known.length, new Set(known).size, total, known[0] ?? null, known.at(-1) ?? null];
}

/** The result rows in no set order. Each is a list that starts with the values of `keys`. */
export function resultRows(spec, data) {
  const rows = sourceRows(spec, data);
  const keysOf = (row) => spec.keys.map(({ term }) => evaluate(term, row));
  if (spec.shape === 'rows') return rows.map((row) => [...keysOf(row), ...row.map((item) => item?.id ?? null)]);
  if (spec.shape === 'subquery') return rows.map(keysOf);
  const groups = [...new Set(rows.map((row) => JSON.stringify(keysOf(row))))];
  if (spec.shape === 'distinct') return groups.map((group) => JSON.parse(group));
  return groups
    .map((group) => [group, rows.filter((row) => JSON.stringify(keysOf(row)) === group)])
    .filter(([, members]) => members.length >= spec.least)
    .map(([group, members]) => [
      ...JSON.parse(group),
      ...statistics(members.map((row) => evaluate(spec.measure, row))),
    ]);
}

export function byKeys(keys) {
  const byKey = (a, b, { direction, nulls }) => {
    if (nulls && (a === null) !== (b === null)) return (a === null) === (nulls === 'first') ? -1 : 1;
    return direction === 'asc' ? compare(a, b) : compare(b, a);
  };
  return (a, b) => keys.map((key, at) => byKey(a[at], b[at], key)).find(Boolean) ?? 0;
}
