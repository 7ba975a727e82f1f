import fc from 'fast-check';

const oneOf = fc.constantFrom;
const orMissing = (arbitrary) => fc.oneof({ weight: 4, arbitrary }, oneOf(null, undefined));
const list = (item) => fc.array(item, { maxLength: 3 });

const number = fc.integer({ min: -2, max: 3 });
const word = oneOf('', 'a', 'ab', 'b', 'ba');
const text = oneOf('', '%', '_', 'a%', 'a_b', 'axb', '\\', 'a\\%', '"\'`', '@p0', 'é\n', '😀');
const key = fc.nat(9).map((at) => `k${at}`);

const item = fc.record({
  desc: orMissing(number),
  in: orMissing(word),
  length: orMissing(text),
  flag: orMissing(fc.boolean()),
  tags: orMissing(list(word)),
  inner: orMissing(fc.record({ eq: orMissing(number) })),
  parentId: orMissing(key),
});

/** Up to eight items among ten keys, so that some links dangle. */
export const dataSet = fc.record({
  items: fc
    .array(item, { minLength: 5, maxLength: 8 })
    .map((items) => items.map((it, at) => ({ ...it, id: `k${at}` }))),
  links: fc.array(fc.tuple(key, key), { minLength: 6, maxLength: 14 }),
});

const value = (arbitrary) => fc.record({ value: arbitrary });
const field = (...paths) => fc.record({ binding: fc.nat(1), path: oneOf(...paths).map((path) => path.split('.')) });
const applied = (operators, ...operands) =>
  fc.record({ operator: oneOf(...operators), operands: fc.tuple(...operands) });

const numberField = field('desc', 'inner.eq');
const numberOperand = fc.oneof(value(number), numberField);
const computed = applied(['add', 'sub', 'mul', 'mod', 'coalesce'], numberField, numberOperand);
const numeric = fc.oneof(
  numberField,
  computed,
  applied(['add', 'mod'], computed, numberOperand),
  applied(['length'], field('tags')),
);

const COMPARISONS = ['eq', 'ne', 'lt', 'lte', 'gt', 'gte'];
const test = fc.oneof(
  applied(COMPARISONS, numeric, fc.oneof(value(number), numeric)),
  applied(COMPARISONS, field('in'), fc.oneof(value(word), field('in'))),
  applied(['between'], numeric, numberOperand, numberOperand),
  applied(['in', 'notIn'], numeric, value(list(number))),
  applied(['isNull', 'isNotNull'], fc.oneof(numeric, field('in', 'flag', 'tags', 'id'))),
  applied(['eq', 'ne', 'startsWith', 'endsWith', 'contains'], field('length'), fc.oneof(value(text), field('length'))),
  applied(['has'], field('tags'), fc.oneof(value(word), field('in'))),
  applied(['hasAny', 'hasAll'], field('tags'), value(list(word))),
  applied(['isEmpty'], field('tags')),
  field('flag'),
);

const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 2 },
    test,
    applied(['and', 'or'], tie('condition'), tie('condition')),
    applied(['not'], tie('condition')),
  ),
}));

const sortKey = fc.record({
  term: fc.oneof(numeric, field('in', 'flag', 'parentId')),
  direction: oneOf('asc', 'desc'),
  nulls: oneOf(undefined, undefined, 'first', 'last'),
});

export const querySpec = fc.record({
  join: fc.option(
    fc.record({ over: oneOf('parent', 'children', 'linked', 'condition'), left: fc.boolean(), on: condition }),
    { freq: 3 },
  ),
  where: fc.option(condition, { freq: 4 }),
  shape: oneOf('rows', 'subquery', 'distinct', 'groups'),
  keys: fc.array(sortKey, { minLength: 1, maxLength: 2 }),
  measure: numeric,
  least: oneOf(1, 1, 2),
  offset: fc.nat(3),
  size: fc.integer({ min: 2, max: 5 }),
});
