import { ArangoEctoError, brandError, didYouMean } from 'arango-ecto/errors';

describe('ArangoEctoError', () => {
  it('carries its code and cause', () => {
    const cause = new Error('inner');
    const error = new ArangoEctoError('some_code', 'outer', { cause });
    expect(error).toMatchObject({ name: 'ArangoEctoError', code: 'some_code', message: 'outer', cause });
  });

  it('is recognised across two copies of the package', () => {
    let Other;
    jest.isolateModules(() => (Other = require('arango-ecto/errors').ArangoEctoError));
    expect(Other).not.toBe(ArangoEctoError);
    expect(new Other('x', 'y') instanceof ArangoEctoError).toBe(true);
    expect(new Error('y') instanceof ArangoEctoError).toBe(false);
  });

  it('keeps subclasses apart, branded or not', () => {
    class Branded extends ArangoEctoError {}
    brandError(Branded, 'Branded');
    class Plain extends ArangoEctoError {}
    expect(new Branded('x', 'y') instanceof ArangoEctoError).toBe(true);
    expect(new Plain('x', 'y') instanceof Plain).toBe(true);
    expect(new Plain('x', 'y') instanceof Branded).toBe(false);
    expect(new Branded('x', 'y') instanceof Plain).toBe(false);
  });
});

describe('didYouMean', () => {
  it.each(['nmae', 'nam', 'namee', 'nome', 'NAME'])('corrects %s', (given) => {
    expect(didYouMean(given, ['email', 'name'])).toBe('Did you mean "name"?');
  });

  it('lists the choices when none is close', () => {
    expect(didYouMean('zzz', ['email', 'name'])).toBe('Choose from: email, name.');
  });
});
