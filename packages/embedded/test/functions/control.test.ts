import { fails, outcome, testCalls, warns } from './support';

describe('control', () => {
  testCalls([
    ['NOT_NULL', [null, false, 1], false],
    ['FIRST_LIST', [1, {}], null],
    ['FIRST_DOCUMENT', [[], { a: 1 }], { a: 1 }],
    ['IN_RANGE', [3, 3, 5, false, true], false],
    ['IN_RANGE', [5, null, 5, false, true], true],
    ['IN_RANGE', [4, 3, 5, 1, 1], warns(1542)],
    ['ASSERT', [0, 'no'], fails(1593)],
    ['WARN', [0, 'no'], warns(1594, false)],
    ['FAIL', [], fails(1569)],
    ['SLEEP', [-1], warns(1542)],
    ['CALL', ['substring', 'abc', 1], 'bc'],
    ['CALL', ['nothing'], fails(1540)],
    ['CALL', ['my::function'], fails(9)],
    ['APPLY', ['PI', [1]], fails(1541)],
    ['APPLY', ['CONCAT', ['a', 'b']], 'ab'],
  ]);
});

test('SLEEP asks the query to pause', () => {
  const sleep = jest.fn();
  outcome('SLEEP', [0.02], { sleep });
  expect(sleep).toHaveBeenCalledWith(20);
});

test('a warning names its function', () => {
  const warn = jest.fn();
  outcome('KEYS', [1], { warn });
  outcome('FIRST', [1], { warn });
  expect(warn.mock.calls).toEqual([
    [1542, "invalid argument type in call to function 'ATTRIBUTES()'"],
    [1563, "in function 'FIRST()': array expected"],
  ]);
});

test('a large result is announced before it is built', () => {
  const reserve = jest.fn();
  outcome('RANGE', [1, 1000], { reserve });
  expect(reserve).toHaveBeenCalledWith(8000);
});
