import fc from 'fast-check';
import { listFunctions } from '../../src/functions/registry';
import { Engine } from '../../src/storage';
import { databaseContext, outcome } from './support';

const scalar = fc.constantFrom(
  ...[null, true, false, 0, 1, -1, 2.5, 33, 1e15, -1e15, 1e308, -1e308],
  ...['', 'a', '🥑', '\ud800', '%', '__proto__', 'day', 'years', 'P1Y', 'UTC', '2020-02-30', '9999-12-31'],
);
const argument = fc.oneof(
  { arbitrary: scalar, weight: 4 },
  fc.array(fc.oneof(scalar, fc.array(scalar, { maxLength: 2 })), { maxLength: 3 }),
  fc.dictionary(fc.constantFrom('a', '_id', 'constructor'), scalar, { maxKeys: 2 }),
);

function isJson(value) {
  if (typeof value === 'object')
    return value === null || (Array.isArray(value) ? [...value] : Object.values(value)).every(isJson);
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

test('every function answers any arguments with JSON or a coded error', async () => {
  const context = { ...(await databaseContext(new Engine().system)), sleep() {} };
  const faults = new Map();
  for (const { name, minArguments, maxArguments } of listFunctions()) {
    const calls = fc.array(argument, { minLength: minArguments, maxLength: Math.min(maxArguments, 7) });
    for (const args of fc.sample(calls, { seed: 3, numRuns: maxArguments === 0 ? 1 : 150 })) {
      try {
        const { result, error } = outcome(name, args, context);
        if (error === undefined && !isJson(result)) faults.set(name, { args, result });
      } catch (thrown) {
        faults.set(name, { args, thrown });
      }
    }
  }
  expect(Object.fromEntries(faults)).toEqual({});
});
