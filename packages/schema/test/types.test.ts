import { defineType, enumOf, geo, vector } from 'arango-ecto/schema';
import fc from 'fast-check';
import { z } from 'zod';
import { codecOf, fault, mistake, outcome } from './support';

const UUID = '123e4567-e89b-12d3-a456-426614174000';
const at = (text) => new Date(text);
const throughStorage = (type, value) => outcome(type.load(JSON.parse(JSON.stringify(type.dump(value)))));

enum Level {
  Low,
  High,
}

describe('casting', () => {
  it.each([
    ['string', 'é😀\0', 'é😀\0'],
    ['integer', '\u00a0+007 ', 7],
    ['integer', '\u22123', -3],
    ['integer', '4.0', 4],
    ['integer', '-0', 0],
    ['integer', 5n, 5],
    ['float', '.5', 0.5],
    ['float', '-1.5E3', -1500],
    ['boolean', ' Yes ', true],
    ['boolean', 'OFF', false],
    ['boolean', 0, false],
    ['datetime', '2024-03-04', at('2024-03-04T00:00:00Z')],
    ['datetime', '2024-03-04T15:30', at('2024-03-04T15:30:00Z')],
    ['datetime', '2024-03-04 15:30:01,5 UTC', at('2024-03-04T15:30:01.500Z')],
    ['datetime', '2024-03-04 15:30:00 -0530', at('2024-03-04T21:00:00Z')],
    ['datetime', '2024-03-04t15:30:00.123456+01', at('2024-03-04T14:30:00.123Z')],
    ['date', ' 2024-02-29 ', '2024-02-29'],
    ['date', '2024-03-04 00:00:00', '2024-03-04'],
    ['date', '2024-03-04T00:00:00.000+02:00', '2024-03-04'],
    ['date', at('2024-03-04T00:00:00Z'), '2024-03-04'],
    ['bigint', '-0123456789012345678901', -123456789012345678901n],
    ['decimal', '+.50', '0.5'],
    ['decimal', '-0.00', '0'],
    ['decimal', '0.1234567890123456789012', '0.1234567890123456789012'],
    ['decimal', 19.99, '19.99'],
    ['uuid', ` ${UUID.toUpperCase()}`, UUID],
    ['map', { at: at(0), gone: undefined }, { at: '1970-01-01T00:00:00.000Z' }],
    ['json', [1, null, { a: 'b' }], [1, null, { a: 'b' }]],
    ['point', { type: 'Point', coordinates: ['7.68', 45] }, { type: 'Point', coordinates: [7.68, 45] }],
    [[['integer']], [['1'], []], [[1], []]],
    [enumOf(['draft', 'live']), ' live', 'live'],
    [enumOf(Level), '1', Level.High],
    [vector(2), ['1', 0.5], [1, 0.5]],
  ])('reads a %p from %p', (type, param, value) => {
    expect(outcome(codecOf(type).cast(param))).toEqual(value);
  });

  it.each([
    ['string', [1, true, {}, '\ud800'], 'text'],
    ['map', [{ a: ['\ud800'] }, { '\udc00': 1 }], 'text without half'],
    ['json', ['\ud800'], 'text without half'],
    [
      'integer',
      ['4.5', 4.5, '0x10', '1e3', '1,234', '1.000', '1 000', '12abc', '9007199254740993', true, NaN],
      'whole number',
    ],
    ['float', ['1,5', '1,234.5', '0x10', 'NaN', 'Infinity', '1e999', '5%', Infinity, []], 'a number'],
    ['boolean', ['maybe', 2, []], 'true or false'],
    [
      'datetime',
      [
        '03/04/2024',
        '2024-02-30 10:00',
        '2024-03-04 25:00',
        '2024-03-04T10:00+25:00',
        'March 4',
        1709510400,
        at(NaN),
        at('+010000-01-01'),
      ],
      'ISO form',
    ],
    [
      'date',
      [
        '2023-02-29',
        '2024-13-01',
        '2024-3-4',
        '2024-03-04T00:00:01Z',
        '2024-03-04T00:00:00.5Z',
        '2024-03-03T19:00-05:00',
        at('2024-03-04T12:00Z'),
      ],
      'YYYY-MM-DD',
    ],
    ['bigint', ['1.5', 2 ** 53, '1n', '9'.repeat(20_000)], 'whole number'],
    ['decimal', ['1,50', '1e3', '.', 0.1 + 0.2, NaN], 'a decimal'],
    ['uuid', ['123', UUID.replaceAll('-', '')], 'a UUID'],
    ['map', [[], 'a', new Map()], 'an object'],
    ['json', [{ a: NaN }, [undefined], { a: 1n }, () => 1], 'JSON'],
    [
      'point',
      [
        { type: 'Point', coordinates: [45, 97] },
        { type: 'Point', coordinates: [181, 0] },
      ],
      'latitude from -90 to 90',
    ],
    [
      'point',
      [
        [7, 45],
        geo.lineString([
          [0, 0],
          [1, 1],
        ]),
      ],
      'a GeoJSON Point',
    ],
    [
      'geojson',
      [
        {
          type: 'Polygon',
          coordinates: [
            [
              [0, 0],
              [1, 0],
              [1, 1],
              [0, 1],
            ],
          ],
        },
      ],
      'ends at its first position',
    ],
    [['string'], ['a', ['a', null]], 'a list'],
    [enumOf(Level), ['Low', 2], 'one of 0, 1'],
    [vector(2), [[1], [1, 2, 3], '1,2'], 'a list of 2 numbers'],
  ])('refuses what is no %p', (type, params, form) => {
    for (const param of params) expect([param, outcome(codecOf(type).cast(param))]).toEqual([param, fault(form)]);
  });

  it('refuses a map that contains itself', () => {
    const map = {};
    map.self = map;
    expect(outcome(codecOf('map').cast(map))).toEqual(fault('contain itself'));
  });
});

describe('storage', () => {
  it('keeps a datetime as text of one width, which sorts as time does', () => {
    const type = codecOf('datetime');
    const dates = fc.date({ min: at('0000-01-01T00:00:00Z'), max: at('9999-12-31T23:59:59Z'), noInvalidDate: true });
    const property = fc.property(dates, dates, (a, b) => {
      expect(type.dump(a)).toHaveLength(24);
      expect(type.dump(a) < type.dump(b)).toBe(a < b);
      expect(throughStorage(type, a)).toEqual(a);
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([
    [1709566200123, at('2024-03-04T15:30:00.123Z')],
    ['2024-03-04T15:30:00.123456Z', at('2024-03-04T15:30:00.123Z')],
    ['2024-03-04T15:30:00', at('2024-03-04T15:30:00Z')],
    ['2024-02-30T00:00:00.000Z', fault('a real date')],
    [true, fault('a real date')],
  ])('loads a datetime from %p', (stored, value) => {
    expect(outcome(codecOf('datetime').load(stored))).toEqual(value);
  });

  it('keeps big integers and decimals as canonical text', () => {
    expect([codecOf('bigint').dump(2n ** 70n), codecOf('decimal').dump('01.10')]).toEqual([
      '1180591620717411303424',
      '1.1',
    ]);
    fc.assert(
      fc.property(fc.bigInt(), (value) => throughStorage(codecOf('bigint'), value) === value),
      { seed: 1 },
    );
  });

  it.each([
    ['integer', '1'],
    ['integer', 1.5],
    ['float', '1'],
    ['boolean', 1],
    ['string', 1],
    ['date', '2024-03-04 '],
    ['map', []],
    [['string'], [1]],
  ])('neither stores nor loads a %p as %p', (type, value) => {
    expect([codecOf(type).dump(value), codecOf(type).load(value)].map(outcome)).toEqual([
      fault('expected'),
      fault('expected'),
    ]);
  });
});

describe('zod schemas', () => {
  it.each([
    [z.int().min(1), ' 7 ', 7],
    [z.number().int(), '1e3', fault('whole number')],
    [z.int(), '4.5', fault('whole number')],
    [z.int().min(1, 'too few'), '0', { fault: 'too few' }],
    [z.boolean().nullable(), 'on', true],
    [z.string().trim().toLowerCase().pipe(z.email()), ' A@B.CO ', 'a@b.co'],
    [z.stringbool(), 'enabled', true],
    [z.array(z.object({ at: z.date() })), [{ at: '2024-03-04', other: 1 }], [{ at: at('2024-03-04') }]],
    [z.union([z.number(), z.string()]), '1', '1'],
    [z.string().transform((text) => text.split(',')), 'a,b', ['a', 'b']],
  ])('casts: %#', (schema, param, value) => {
    expect(outcome(codecOf(schema).cast(param))).toEqual(value);
  });

  const tree = z.object({
    at: z.date(),
    get children() {
      return z.array(tree);
    },
  });

  it.each([
    [
      z.object({ at: z.date(), big: z.bigint(), note: z.string().nullable() }),
      { at: at(5), big: 2n ** 70n, note: null },
    ],
    [z.record(z.string(), z.date()), { constructor: at(5) }],
    [z.tuple([z.string(), z.date()]), ['a', at(5)]],
    [
      z.discriminatedUnion('is', [z.object({ is: z.literal('a') }), z.object({ is: z.literal('b'), at: z.date() })]),
      { is: 'b', at: at(5) },
    ],
    [z.union([z.object({ name: z.string() }), z.object({ at: z.date() })]), { at: at(5) }],
    [z.lazy(() => z.object({ at: z.date() })), { at: at(5) }],
    [z.intersection(z.object({ name: z.string() }), z.object({ at: z.date() })), { name: 'a', at: at(5) }],
    [tree, { at: at(1), children: [{ at: at(2), children: [] }] }],
    [z.json(), { a: [1, 'b', null, { c: true }] }],
  ])('loads what it stored: %#', (schema, value) => {
    expect(throughStorage(codecOf(schema), codecOf(schema).cast(value))).toEqual(value);
  });

  it('loads without refinements or transforms', () => {
    expect(codecOf(z.email()).load('from before the rule')).toBe('from before the rule');
    expect(codecOf(z.string().transform((text) => `${text}!`)).load('a!')).toBe('a!');
  });

  it('refuses a schema whose values JSON cannot hold', () => {
    expect(() => codecOf(z.set(z.string()))).toThrow(mistake(/Holder.value: a zod set cannot be stored/));
  });
});

describe('custom types', () => {
  const url = defineType({
    name: 'url',
    storedAs: 'string',
    expected: 'a web address',
    cast: (input) => new URL(input),
    load: (text) => new URL(text),
    dump: (value) => value.href,
  });

  it('casts, dumps and loads, alone and in lists', () => {
    const type = codecOf([url]);
    expect(type.dump(type.cast(['HTTPS://example.com']))).toEqual(['https://example.com/']);
    expect(type.load(['https://example.com/a'])[0].pathname).toBe('/a');
  });

  it('turns what is thrown into a fault without the value', () => {
    expect([url.cast('secret'), url.load('secret'), url.dump(5)].map(outcome)).toEqual(
      Array(3).fill({ fault: 'is invalid: expected a web address' }),
    );
  });

  it('keeps falsy values', () => {
    const cents = defineType({ name: 'cents', storedAs: 'integer', cast: Number, load: Number, dump: Number });
    expect([cents.cast('0'), cents.dump(0), cents.load(0)]).toEqual([0, 0, 0]);
  });

  it('refuses a bad definition', () => {
    expect(() => defineType({ name: 'url', storedAs: 'string', cast: String, load: String })).toThrow(
      mistake(/url: it needs a dump/),
    );
    expect(() => vector(0)).toThrow(mistake(/positive whole number/));
    expect(() => enumOf([])).toThrow(mistake(/enumOf/));
  });
});

describe('geo', () => {
  const open = [
    [7, 45],
    [8, 45],
    [8, 46],
  ];

  it('builds every geometry longitude first, and closes rings', () => {
    expect(geo.point(170, 45)).toEqual({ type: 'Point', coordinates: [170, 45] });
    expect(geo.polygon(open).coordinates).toEqual([[...open, open[0]]]);
    for (const shape of [
      geo.multiPoint(open),
      geo.lineString(open),
      geo.multiLineString([open]),
      geo.multiPolygon([[open]]),
    ]) {
      expect(throughStorage(codecOf('geojson'), shape)).toEqual(shape);
    }
  });

  it.each([
    () => geo.point(45, 170),
    () => geo.lineString([[0, 0]]),
    () => geo.polygon([]),
    () => geo.multiPolygon([5]),
    () => geo.multiPolygon(),
  ])('refuses a bad shape: %#', (build) => {
    expect(build).toThrow(expect.objectContaining({ code: 'invalid_value' }));
  });
});
