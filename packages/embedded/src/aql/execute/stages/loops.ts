import type { Bound, CollectionReader, Document } from '../../../storage';
import { compare, distinct, toInteger, type Value } from '../../../values';
import type { IndexAccess } from '../../plan/choose-index';
import type { Constraint } from '../../plan/constraints';
import type { Lookup } from '../../plan/lookups';
import type { Plan, Step } from '../../plan/plan';
import type { Expression, ForStatement } from '../../syntax/ast';
import type { Compiler, Row } from '../compiler';
import { arrayExpected, countThrough } from '../operators';
import { loop, type Stage } from '../stage';

type Open<Item> = (row: Row) => Iterable<Item>;
type Find = (reader: CollectionReader, row: Row) => Iterable<Document>;

/** `FOR` over an array, a collection or a view. */
export function forStage({ statement, access, search }: Step<ForStatement>, { compiler }: Plan): Stage {
  const { context } = compiler;
  const { pacer, stats } = context;
  const { source, upsertLookup } = statement;
  const { slot } = statement.variable;
  if (search) {
    return loop(
      pacer,
      (row) => search.source.open(row),
      (hit, row) => {
        stats.scannedIndex++;
        row[slot] = hit.document;
        row[search.hit.slot] = hit as unknown as Value;
      },
    );
  }
  if (source.kind !== 'collection') return loop(pacer, openArray(source, compiler), (item, row) => (row[slot] = item));

  const collection = context.database.collection(source.name);
  const read = (): CollectionReader =>
    upsertLookup?.readsOwnWrites ? context.transaction.read(collection) : context.read(collection);
  const find: Find = access ? compileAccess(access, compiler) : (reader) => reader.all();
  const counter = access ? 'scannedIndex' : 'scannedFull';
  return loop(
    pacer,
    (row) => find(read(), row),
    (document, row) => {
      stats[counter]++;
      row[slot] = document;
    },
  );
}

function openArray(source: Expression, compiler: Compiler): Open<Value> {
  if (source.kind === 'range') {
    const [from, to] = [compiler.compile(source.from), compiler.compile(source.to)];
    return (row) => countThrough(toInteger(from(row)), toInteger(to(row)));
  }
  const evaluate = compiler.compile(source);
  return (row) => {
    const items = evaluate(row);
    if (!Array.isArray(items)) throw arrayExpected(items);
    return items;
  };
}

function compileAccess({ lookups, order }: IndexAccess, compiler: Compiler): Find {
  const finds = lookups.map((lookup) => compileLookup(lookup, order === 'descending', compiler));
  if (finds.length === 1) return finds[0]!;
  return function* (reader, row) {
    const seen = new Set<Document>();
    for (const find of finds) {
      for (const document of find(reader, row)) {
        if (!seen.has(document)) yield document;
        seen.add(document);
      }
    }
  };
}

function compileLookup({ shape, equalities, bounds }: Lookup, descending: boolean, compiler: Compiler): Find {
  const lower = compileBound(bounds, '>', compiler);
  const upper = compileBound(bounds, '<', compiler);
  const operands = equalities.map(({ operand }) => compiler.compile(operand));
  if (equalities.every(({ operator }) => operator === '==')) {
    return (reader, row) => {
      const equal = operands.map((operand) => operand(row));
      return shape.find(reader, { equal, lower: lower(row), upper: upper(row), descending });
    };
  }
  return function* (reader, row) {
    const range = { lower: lower(row), upper: upper(row), descending };
    const choices = operands.map((operand, position) => {
      const value = operand(row);
      if (equalities[position]!.operator === '==') return [value];
      return Array.isArray(value)
        ? distinct(value).sort((left, right) => compare(left, right) * (descending ? -1 : 1))
        : [];
    });
    for (const equal of combinations(choices)) {
      compiler.context.pacer.step();
      yield* shape.find(reader, { ...range, equal });
    }
  };
}

/** Every way to take one value from each list, in the order of the lists. */
function* combinations([values, ...rest]: readonly (readonly Value[])[], taken: Value[] = []): Generator<Value[]> {
  if (!values) yield taken;
  else for (const value of values) yield* combinations(rest, [...taken, value]);
}

/** The tightest of the bounds on one side. */
function compileBound(
  bounds: readonly Constraint[],
  side: '<' | '>',
  compiler: Compiler,
): (row: Row) => Bound | undefined {
  const candidates = bounds
    .filter(({ operator }) => operator.startsWith(side))
    .map(({ operator, operand }) => ({ evaluate: compiler.compile(operand), inclusive: operator !== side }));
  const inward = side === '>' ? 1 : -1;
  return (row) => {
    let tightest: Bound | undefined;
    for (const { evaluate, inclusive } of candidates) {
      const value = evaluate(row);
      const order = tightest ? compare(value, tightest.value) * inward : 1;
      if (order > 0 || (order === 0 && !inclusive)) tightest = { value, inclusive };
    }
    return tightest;
  };
}
