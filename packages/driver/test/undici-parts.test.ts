const PARTS = '../src/transport/undici-parts';

beforeEach(() => void jest.resetModules());

it("finds undici's client and connector without loading its entry", () => {
  const loadEntry = jest.fn(() => jest.requireActual('undici'));
  jest.doMock('undici', loadEntry);
  const { undici } = require(PARTS);
  expect(loadEntry).not.toHaveBeenCalled();
  const { Client, buildConnector } = require('undici');
  expect(undici).toEqual({ Client, buildConnector });
});

it("turns to undici's entry if the files have moved", () => {
  const entry = { Client: class {}, buildConnector() {} };
  jest.doMock('undici', () => entry);
  jest.doMock('undici/lib/dispatcher/client.js', () => {
    throw new Error('Cannot find module');
  });
  expect(require(PARTS).undici).toBe(entry);
});
