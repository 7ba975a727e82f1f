import fc from 'fast-check';
import {
  and,
  BelongsTo,
  coalesce,
  count,
  countDistinct,
  Doc,
  EmbedsOne,
  Field,
  from,
  HasMany,
  Index,
  max,
  min,
  not,
  or,
  Outgoing,
  Schema,
  subquery,
  sum,
} from 'arango-ecto';
import { useData } from '../support/harness';
import { dataSet, querySpec } from './arbitraries';
import { byKeys, evaluate, resultRows } from './model';

const SOURCES = {
  id: '_key',
  desc: 'FOR',
  in: 'a.b',
  length: '`@p0` \\ "é"',
  flag: 'line\nbreak',
  inner: '[*]',
  eq: '@@items',
};

class Inner {
  @Field('integer', { source: SOURCES.eq }) eq;
}

// The fields are named like operators, and stored under names that are AQL.
@Schema('items')
@Index(['desc'])
@Index(['parentId'], { sparse: true })
class Item extends Doc {
  @Field('integer', { source: SOURCES.desc }) desc;
  @Field('string', { source: SOURCES.in }) in;
  @Field('string', { source: SOURCES.length }) length;
  @Field('boolean', { source: SOURCES.flag }) flag;
  @Field(['string']) tags;
  @EmbedsOne(() => Inner, { source: SOURCES.inner }) inner;
  @Field('string') parentId;
  @BelongsTo(() => Item, { foreignKey: 'parentId' }) parent;
  @HasMany(() => Item, { foreignKey: 'parentId' }) children;
  @Outgoing(() => Item, { edge: 'links' }) linked;
}

const db = useData([Item], {});
const FUNCTIONS = { and, or, not, coalesce };

function stored(object) {
  const entries = Object.entries(object).map(([name, value]) => [
    SOURCES[name] ?? name,
    name === 'inner' && value ? stored(value) : value,
  ]);
  return Object.fromEntries(entries);
}

function build(term, rows) {
  if ('value' in term) return term.value;
  if (term.path) return term.path.reduce((of, name) => of[name], rows[term.binding % rows.length]);
  const [first, ...rest] = term.operands.map((operand) => build(operand, rows));
  return FUNCTIONS[term.operator]?.(first, ...rest) ?? first[term.operator](...rest);
}

function queryOf({ join, where, shape, keys, measure, least }) {
  let query = from(Item);
  if (join) {
    const target = join.over === 'condition' ? [Item, (...rows) => build(join.on, rows)] : [join.over];
    query = query[join.left ? 'leftJoin' : 'join'](...target);
  }
  if (where) query = query.where((...rows) => build(where, rows));
  const keysOf = (...rows) => keys.map(({ term }) => build(term, rows));
  const ordering = (values) => keys.map(({ direction, nulls }, at) => values[at][direction]({ nulls }));
  if (shape === 'subquery') return from(subquery(query.select(keysOf))).orderBy(ordering);
  query = query.orderBy((...rows) => ordering(keysOf(...rows)));
  if (shape === 'rows') return query.select((...rows) => [...keysOf(...rows), ...rows.map((row) => row.id)]);
  if (shape === 'distinct') return query.select(keysOf).distinct();
  const aggregates = (rows) =>
    [count, countDistinct, sum, min, max].map((aggregate) => aggregate(build(measure, rows)));
  return query
    .groupBy(keysOf)
    .having(() => count().gte(least))
    .select((...rows) => [...keysOf(...rows), count(), ...aggregates(rows)]);
}

async function walkPages(query, size, backwards) {
  const rows = [];
  let token;
  do {
    const page = await db.repo.page(query, backwards ? { size, last: true, before: token } : { size, after: token });
    rows[backwards ? 'unshift' : 'push'](...page.rows);
    token = backwards ? page.previous : page.next;
  } while (token);
  return rows;
}

const asSet = (rows) => rows.map((row) => JSON.stringify(row)).sort();

describe.each([1, 2, 3, 4])('with the seed %i', (seed) => {
  const [data] = fc.sample(dataSet, { seed, numRuns: 1 });
  beforeAll(() =>
    db.fill({
      items: data.items.map(stored),
      links: data.links.map(([start, end]) => ({ _from: `items/${start}`, _to: `items/${end}` })),
    }),
  );

  /** The order among ties is free, so the rows are compared as a set, and their sort values as a list. */
  function expectation(spec) {
    const expected = resultRows(spec, data).sort(byKeys(spec.keys));
    const sortValues = (rows) => asSet([rows.map((row) => row.slice(0, spec.keys.length))]);
    const expectOrder = (rows, start = 0, end = Infinity) =>
      expect(sortValues(rows)).toEqual(sortValues(expected.slice(start, end)));
    const expectRows = (rows) => {
      expect(asSet(rows)).toEqual(asSet(expected));
      expectOrder(rows);
    };
    return { total: expected.length, expectOrder, expectRows };
  }

  test('random queries give what the model gives', () =>
    fc.assert(
      fc.asyncProperty(querySpec, async (spec) => {
        const [query, { total, expectOrder, expectRows }] = [queryOf(spec), expectation(spec)];
        expectRows(await db.repo.all(query));
        expectOrder(
          await db.repo.all(query.offset(spec.offset).limit(spec.size)),
          spec.offset,
          spec.offset + spec.size,
        );
        expect(await db.repo.count(query)).toBe(total);
      }),
      { seed, numRuns: 40 },
    ));

  test('pages in both directions hold each row once', () =>
    fc.assert(
      fc.asyncProperty(querySpec, async (spec) => {
        const [query, { total, expectRows }] = [queryOf(spec), expectation(spec)];
        const forwards = await walkPages(query, spec.size, false);
        expectRows(forwards);
        expect(await walkPages(query, spec.size + 1, true)).toEqual(forwards);
        const second = await db.repo.paginate(query, { page: 2, size: spec.size });
        expect([second.total, second.rows]).toEqual([total, forwards.slice(spec.size, 2 * spec.size)]);
      }),
      { seed, numRuns: 15 },
    ));

  test('traverse finds each vertex at its shortest distance, whatever prepareQuery hides', () =>
    fc.assert(
      fc.asyncProperty(querySpec, fc.nat(3), fc.nat(2), async ({ where }, nearest, span) => {
        const visible = new Set(data.items.filter((item) => !where || evaluate(where, [item])).map(({ id }) => id));
        const expected = [...visible].flatMap((start) => {
          const distances = new Map([[start, 0]]);
          for (const [id, distance] of distances) {
            for (const [a, b] of data.links)
              if (a === id && visible.has(b) && !distances.has(b)) distances.set(b, distance + 1);
          }
          return [...distances].filter(([, distance]) => distance >= nearest && distance <= nearest + span);
        });
        const query = from(Item)
          .traverse('linked', { depth: [nearest, nearest + span] })
          .select((item, _edge, path) => [item.id, path.edges.length()]);
        // With a subquery in it, the scope cannot be a PRUNE, and takes another way.
        const inSubquery = (row) =>
          row.id.in(
            from(Item)
              .where({ id: row.id })
              .where((same) => build(where, [same]))
              .select((same) => same.id),
          );
        for (const scope of [(row) => build(where, [row]), inSubquery]) {
          const repo = db.open({ prepareQuery: (rows) => (where ? rows.where(scope) : rows) });
          expect(asSet(await repo.all(query))).toEqual(asSet(expected));
        }
      }),
      { seed, numRuns: 8 },
    ));
});
