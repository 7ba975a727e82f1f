import { resolveFunction } from '../../src/functions';
import { Transaction } from '../../src/storage';

/** The part of a call's context that reaches a database. */
export async function databaseContext(database, options = {}) {
  const transaction = await Transaction.begin(database, options);
  return { database, transaction, read: transaction.pin(), userName: 'ada' };
}

/** Frozen arguments make a function fail if it changes them. */
function deepFreeze(value) {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** The outcome of a call: `{ result, warnings }`, or `{ error }` with the error's number. */
export function outcome(name, args, overrides = {}) {
  const warnings = [];
  const context = { warn: (errorNum) => warnings.push(errorNum), reserve() {}, ...overrides };
  try {
    return { result: resolveFunction(name, args.length).call(deepFreeze(args), context), warnings };
  } catch (error) {
    if (error.errorNum === undefined) throw error;
    return { error: error.errorNum };
  }
}

export const call = (name, ...args) => outcome(name, args).result;

class Outcome {
  constructor(readonly expected) {}
}

export const warns = (errorNum, result = null) => new Outcome({ result, warnings: [errorNum] });
export const fails = (errorNum) => new Outcome({ error: errorNum });

/** One test for each row of `[function, arguments, expected]`. A plain expectation also means no warning. */
export function testCalls(rows, context = () => ({})) {
  for (const [name, args, expected] of rows) {
    test(`${name}(${JSON.stringify(args).slice(1, -1).slice(0, 100)})`, () => {
      const wanted = expected instanceof Outcome ? expected.expected : { result: expected, warnings: [] };
      expect(outcome(name, args, context())).toEqual(wanted);
    });
  }
}
