import { inspect } from 'node:util';
import { resolveSettings } from 'arango-ecto/driver/internal';

const resolve = (options, env = {}) => resolveSettings(options, env);

function mistakeIn(options, env = {}) {
  try {
    resolve(options, env);
  } catch (error) {
    expect(error.code).toBe('invalid_options');
    return error;
  }
  throw new Error('The options were accepted.');
}

describe('endpoints', () => {
  test.each([
    ['tcp://db:8529', 'http://db:8529'],
    ['HTTP://DB:8529/', 'http://db:8529'],
    ['ssl://db:8530', 'https://db:8530'],
    ['tls://db:8530', 'https://db:8530'],
    ['db:1234', 'http://db:1234'],
    ['db', 'http://db:8529'],
    ['ssl://db', 'https://db:8529'],
    ['ssl://db:443', 'https://db'],
    ['https://db', 'https://db'],
    ['tcp://[::1]:8530', 'http://[::1]:8530'],
    ['tcp://[::1]', 'http://[::1]:8529'],
    ['tcp://ada:1234@db', 'http://db:8529'],
    ['https://gateway/arango/', 'https://gateway/arango'],
    ['unix:///tmp/a.sock', 'http+unix:///tmp/a.sock'],
    ['tcp+unix:///tmp/a.sock', 'http+unix:///tmp/a.sock'],
    ['http+unix:///tmp/a.sock', 'http+unix:///tmp/a.sock'],
    ['tcp://unix:/tmp/a.sock', 'http+unix:///tmp/a.sock'],
    ['http://unix:/tmp/a.sock', 'http+unix:///tmp/a.sock'],
    ['https+unix:///tmp/a.sock', 'https+unix:///tmp/a.sock'],
    ['ssl+unix:///tmp/a.sock', 'https+unix:///tmp/a.sock'],
    ['tls://unix:/tmp/a.sock', 'https+unix:///tmp/a.sock'],
  ])('%s is %s', (endpoints, url) => {
    expect(resolve({ endpoints }).addresses.map((address) => address.url)).toEqual([url]);
  });

  test('two spellings of one server count once', () => {
    expect(resolve({ endpoints: ['tcp://db:1', 'http://db:1/', 'db:2'] }).addresses).toHaveLength(2);
  });

  test('a URL can name the credentials and the database', () => {
    const settings = resolve({ endpoints: 'https://ad%40a:p%2Fw@gateway/arango/_db/caf%C3%A9' });
    expect(settings.auth).toEqual({ username: 'ad@a', password: 'p/w', jwt: false });
    expect(settings.database).toBe('café');
    expect(settings.addresses[0].url).toBe('https://gateway/arango');
  });

  test.each([
    'ftp://root:hunter2@db',
    'http://root:hunter2@',
    'http://root:hunter2@db:99999',
    'http://root:12/hunter2@db',
    'http://root:12#hunter2@db',
    'http://root:hunter2%@db',
    'http+unix://hunter2',
    'http:///hunter2',
  ])('%s is refused without being quoted', (endpoints) => {
    expect(inspect(mistakeIn({ endpoints }))).not.toContain('hunter2');
  });

  test('VelocyStream is refused by name', () => {
    expect(mistakeIn({ endpoints: 'vst://db:8529' }).message).toMatch(/VelocyStream/);
  });

  test('URLs that disagree on the password are refused', () => {
    expect(mistakeIn({ endpoints: ['http://a:x@db1', 'http://a:y@db2'] }).message).toMatch(/differ in their password/);
  });
});

describe('defaults and the environment', () => {
  const arango = { ARANGO_URL: 'a:1, b:2', ARANGO_USER: 'ada', ARANGO_PASSWORD: '', ARANGO_DATABASE: 'shop' };
  const adb = { ADB_URL: 'c:3', ADB_USER: 'bob', ADB_PWD: 'pw', ADB_DB: 'blog' };

  test('with nothing given', () => {
    expect(resolve({ poolSize: undefined, failover: { tries: undefined } })).toMatchObject({
      addresses: [{ url: 'http://localhost:8529' }],
      database: undefined,
      auth: { username: 'root', password: '' },
      poolSize: 32,
      connectTimeout: 5000,
      failover: { tries: 40 },
    });
  });

  test('the ADB names are accepted', () => {
    expect(resolve({}, adb)).toMatchObject({
      addresses: [{ url: 'http://c:3' }],
      database: 'blog',
      auth: { username: 'bob', password: 'pw' },
    });
  });

  test('the ARANGO names win over them, even with an empty password', () => {
    expect(resolve({}, { ...adb, ...arango })).toMatchObject({
      addresses: [{ url: 'http://a:1' }, { url: 'http://b:2' }],
      database: 'shop',
      auth: { username: 'ada', password: '' },
    });
  });

  test('options win over the URL, and the URL over the environment', () => {
    const { auth } = resolve({ endpoints: 'http://eve:url@db', auth: { password: 'option' } }, arango);
    expect(auth).toMatchObject({ username: 'eve', password: 'option' });
  });

  test('a comma in a password does not split the list', () => {
    const { addresses, auth } = resolve({}, { ARANGO_URL: 'http://ada:x,y@a:1,http://ada:x,y@b:2' });
    expect(addresses.map(({ url }) => url)).toEqual(['http://a:1', 'http://b:2']);
    expect(auth.password).toBe('x,y');
  });

  test('a bad variable is named', () => {
    expect(mistakeIn({}, { ARANGO_URL: 'a:1,ftp://b' }).message).toMatch(/Endpoint 2 of ARANGO_URL/);
  });
});

describe('mistakes', () => {
  test.each([
    [{ poolsize: 3 }, /no option "poolsize". Did you mean "poolSize"/],
    [{ poolSize: 0 }, /poolSize/],
    [{ timeout: NaN }, /timeout: expected a positive number/],
    [{ endpoints: [] }, /endpoints/],
    [{ database: '' }, /database/],
    [{ auth: { usernme: 'a' } }, /auth: .*Did you mean "username"/],
    [{ auth: { token: 't', password: 'p' } }, /either a token/],
    [{ discovery: {} }, /expected `allow`/],
    [{ leaderStore: { get() {} } }, /get\(\) and set\(\)/],
    [{ tls: { verify: false } }, /tls: there is no option "verify"/],
    ['http://db', /expected object/],
  ])('%j', (options, message) => {
    expect(mistakeIn(options).message).toMatch(message);
  });

  test('all are listed, and no value is', () => {
    const { message } = mistakeIn({ auth: { password: 123456 }, strategy: 'random' });
    expect(message).toMatch(/auth.password.*\n.*strategy/);
    expect(message).not.toContain('123456');
  });

  test('everyday options load neither zod nor the administration', () => {
    jest.isolateModules(() => {
      const loaded = jest.fn();
      jest.doMock('zod', loaded);
      jest.doMock('../src/admin', loaded);
      const auth = { username: 'ada', password: '' };
      const db = require('arango-ecto/driver').connect({ endpoints: 'db:1', database: 'shop', auth, poolSize: 4 });
      expect(db.name).toBe('shop');
      expect(loaded).not.toHaveBeenCalled();
    });
  });
});
