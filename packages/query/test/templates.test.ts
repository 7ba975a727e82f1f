import fc from 'fast-check';
import { and, Doc, Field, from, not, or, Schema } from 'arango-ecto';
import { compileRead, sourceTree } from 'arango-ecto/query';
import { loadedCatalog } from 'arango-ecto/schema';
import { User } from './support/blog';

const PLAIN = { operation: 'all', catalog: loadedCatalog } as const;
/** A hook that changes nothing, but makes every query go through the planner. */
const PLANNED = { ...PLAIN, prepareQuery: () => undefined };

const compile = (query, settings = PLAIN, atMost?) => compileRead(sourceTree(query, 'test'), settings, atMost);

function outcome(build, settings, atMost) {
  try {
    const { query, bindVars, secrets, classes, placeholders } = compile(build(), settings, atMost);
    return { query, bindVars, secrets, classes, placeholders };
  } catch (error) {
    return { code: (error as { code: string }).code };
  }
}

const FIELDS = ['id', 'name', 'age', 'karma', 'tags', 'seenAt', 'token', 'address.city', 'meta.a', 'meta.a.b', 'nope'];
const OPERATORS = 'eq ne lt gte between in notIn like startsWith contains has hasAny isEmpty isNull'.split(' ');

const field = fc.constantFrom(...FIELDS).map((name) => (u) => name.split('.').reduce((of, key) => of[key], u));
const value = fc.constantFrom<unknown>('a%', '7', 7, 4.5, true, new Date(0), ['a', 'b'], [1], [], { a: 1 });

/** Gives the function that builds a condition from a row and a source of values. */
const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: tie('test'), weight: 3 },
    { arbitrary: tie('junction'), weight: 1 },
    { arbitrary: tie('condition').map((inner) => (u, next) => not(inner(u, next))), weight: 1 },
  ),
  junction: fc.tuple(fc.constantFrom(and, or), fc.array(tie('condition'), { maxLength: 3 })).map(
    ([join, parts]) =>
      (u, next) =>
        join(...parts.map((part) => part(u, next))),
  ),
  test: fc.tuple(field, fc.constantFrom(...OPERATORS), fc.boolean()).map(([at, operator, ignoreCase]) => (u, next) => {
    if (operator.startsWith('is')) return at(u)[operator]();
    return at(u)[operator](next(), operator === 'between' ? next() : { ignoreCase });
  }),
}));

const clause = fc.oneof(
  condition.map((test) => (query, next) => query.where((u) => test(u, next))),
  fc.tuple(field, fc.constantFrom('asc', 'desc'), fc.constantFrom(undefined, 'first', 'last')).map(
    ([at, direction, nulls]) =>
      (query) =>
        query.orderBy((u) => at(u)[direction]({ nulls })),
  ),
  fc.tuple(fc.constantFrom('limit', 'offset'), fc.nat(3)).map(
    ([name, count]) =>
      (query) =>
        query[name](count),
  ),
  fc.tuple(field, fc.constantFrom('a', 'b')).map(
    ([at, key]) =>
      (query) =>
        query.select((u) => ({ [key]: at(u) })),
  ),
  field.map((at) => (query) => query.select((u) => [at(u), u])),
  field.map((at) => (query) => query.select(at)),
);

it('gives the statement that the planner would, whatever was compiled before', () => {
  let statements = 0;
  const property = fc.property(
    fc.array(clause, { maxLength: 3 }),
    fc.array(fc.array(value, { minLength: 1, maxLength: 2 }), { minLength: 3, maxLength: 3 }),
    fc.constantFrom(undefined, 2),
    (clauses, runs, atMost) => {
      for (const values of runs) {
        const build = () => {
          let taken = 0;
          return clauses.reduce((query, add) => add(query, () => values[taken++ % values.length]), from(User));
        };
        const planned = outcome(build, PLANNED, atMost);
        const kept = outcome(build, PLAIN, atMost);
        // Of several mistakes, either may be met first.
        if (planned.query) expect(kept).toEqual(planned);
        else expect(kept.code).toMatch(/^(invalid_|unknown_field)/);
        if (planned.query) statements++;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(statements).toBeGreaterThan(3000);
});

it('plans a read once, and casts and checks its values every time', () => {
  const [first, second] = [1, '2'].map((age) => compile(from(User).where({ age })));
  expect(second.load).toBe(first.load);
  expect([first.bindVars.p0, second.bindVars.p0]).toEqual([1, 2]);
  expect(() => compile(from(User).where({ age: 'old' }))).toThrow(/The value for User.age is invalid/);
});

it('gives each caller bind values of its own', () => {
  from(User).toAql().bindVars['@users'] = 'others';
  expect(from(User).toAql().bindVars).toEqual({ '@users': 'users' });
});

it('asks anew for the default of a selected field', () => {
  let calls = 0;
  @Schema('tickets')
  class Ticket extends Doc {
    @Field('integer', { default: () => ++calls }) number;
  }
  const query = from(Ticket).select((ticket) => ticket.number);
  expect([query.toAql().bindVars.p0, query.toAql().bindVars.p0]).toEqual([1, 2]);
});

it('forgets its statements rather than keep any number of them', () => {
  const before = compile(from(User)).load;
  for (let n = 0; n < 6000; n++) compile(from(User).where((u) => u.meta[`key${n}`].eq(1)));
  expect(compile(from(User)).load).not.toBe(before);
});
