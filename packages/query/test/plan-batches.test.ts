import fc from 'fast-check';
import { planBatches } from 'arango-ecto';

const plan = (...requests) => planBatches(requests.map((filters) => ({ group: 'shirts', filters })));
const batch = (field, values, filters) => ({ group: 'shirts', field, values, filters });

test('of equally good fields the first by name is taken', () => {
  expect(plan({ color: 'red', char: 'A' })).toEqual([batch('char', ['A'], { color: 'red' })]);
});

test('the field that gives the fewest batches is taken', () => {
  expect(plan({ color: 'red', char: 'A' }, { color: 'blue', char: 'A' })).toEqual([
    batch('color', ['blue', 'red'], { char: 'A' }),
  ]);
});

test('batches ascend by their other filters', () => {
  const requests = [
    { color: 'red', char: 'A', size: 'L' },
    { color: 'blue', size: 'S', char: 'A' },
    { color: 'pink', size: 'S', char: 'B' },
    { color: 'pink', size: 'S', char: 'A' },
  ];
  expect(plan(...requests)).toEqual([
    batch('char', ['A'], { color: 'blue', size: 'S' }),
    batch('char', ['A', 'B'], { color: 'pink', size: 'S' }),
    batch('char', ['A'], { color: 'red', size: 'L' }),
  ]);
});

test('one field makes one batch', () => {
  expect(plan({ color: 'red' }, { color: 'blue' })).toEqual([batch('color', ['blue', 'red'], {})]);
});

test('no filters make one empty batch', () => {
  expect(plan({})).toEqual([batch(null, [], {})]);
});

test('equal values collapse, and no others do', () => {
  expect(plan({ n: 10 }, { n: 9 }, { n: 10 })[0].values).toEqual([9, 10]);
  expect(
    plan({ at: new Date(1) }, { at: new Date(1) }, { at: { a: 1, b: 2 } }, { at: { b: 2, a: 1 } })[0].values,
  ).toHaveLength(2);
  expect(plan({ n: 1 }, { n: '1' }, { n: 1n }, { n: new Set([1]) }, { n: new Set([2]) })[0].values).toHaveLength(5);
});

test('the batches ask for exactly what the requests do, whatever their fields and groups', () => {
  const request = fc.record({
    group: fc.nat(1),
    filters: fc.dictionary(fc.constantFrom('a', 'b', 'c'), fc.constantFrom(1, '1', 2, null)),
  });
  const spelled = (requests) =>
    requests.map(({ group, filters }) => JSON.stringify([group, Object.entries(filters).sort()])).sort();
  fc.assert(
    fc.property(fc.array(request, { maxLength: 60, size: 'max' }), (requests) => {
      const asked = planBatches(requests).flatMap(({ group, field, values, filters }) =>
        field === null
          ? [{ group, filters }]
          : values.map((value) => ({ group, filters: { ...filters, [field]: value } })),
      );
      expect(spelled(asked)).toEqual([...new Set(spelled(requests))]);
    }),
    { seed: 4 },
  );
});
