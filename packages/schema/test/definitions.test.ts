// The expected objects follow the request bodies of ArangoDB's HTTP API.
import {
  Catalog,
  coverageAt,
  defineAnalyzer,
  Doc,
  EmbedsMany,
  EmbedsOne,
  enumOf,
  Field,
  Index,
  Link,
  Schema,
  schemaOf,
  vector,
  View,
  viewOf,
} from 'arango-ecto/schema';

const folded = defineAnalyzer('folded', { type: 'norm', properties: { locale: 'en', case: 'lower' } });

class Part {
  @Field('string', { source: 'part_name' }) name;
}

class Fields extends Doc {
  @Field('string', { source: 'full_name' }) name;
  @Field('string', { source: 'prénom' }) given;
  @Field(['string']) tags;
  @Field('datetime') expiresAt;
  @Field('float') lat;
  @Field('float') lon;
  @Field(['float']) pair;
  @Field('point') location;
  @Field('map') meta;
  @Field(vector(3)) embedding;
  @EmbedsOne(() => Part, { source: 'main_part' }) main;
  @EmbedsMany(() => Part) parts;
}

function indexOn(fields, options) {
  @Schema('things')
  @Index(fields, options)
  class Thing extends Fields {}
  return schemaOf(Thing).indexes[0].definition;
}

describe('indexes', () => {
  it.each([
    [
      ['name', 'id'],
      { unique: true, sparse: true, storedValues: ['main.name'] },
      {
        name: 'idx_full_name__key_unique',
        type: 'persistent',
        fields: ['full_name', '_key'],
        unique: true,
        sparse: true,
        storedValues: ['main_part.part_name'],
      },
    ],
    [
      ['tags[*]', 'meta.a.b'],
      { name: 'mine', inBackground: true },
      { name: 'mine', type: 'persistent', fields: ['tags[*]', 'meta.a.b'], inBackground: true },
    ],
    [['parts.name'], {}, { name: 'idx_parts_each_part_name', type: 'persistent', fields: ['parts[*].part_name'] }],
    [['given'], {}, { name: expect.stringMatching(/^idx_prnom_[\da-f]{8}$/), type: 'persistent', fields: ['prénom'] }],
    [
      ['expiresAt'],
      { type: 'ttl', expireAfter: 0 },
      { name: 'idx_expiresAt_ttl', type: 'ttl', fields: ['expiresAt'], expireAfter: 0 },
    ],
    [['location'], { type: 'geo' }, { name: 'idx_location_geo', type: 'geo', fields: ['location'], geoJson: true }],
    [['lat', 'lon'], { type: 'geo' }, { name: 'idx_lat_lon_geo', type: 'geo', fields: ['lat', 'lon'], geoJson: false }],
    [['pair'], { type: 'geo' }, { name: 'idx_pair_geo', type: 'geo', fields: ['pair'], geoJson: false }],
    [
      ['lat', 'lon'],
      { type: 'mdi' },
      { name: 'idx_lat_lon_mdi', type: 'mdi', fields: ['lat', 'lon'], fieldValueTypes: 'double' },
    ],
    [
      ['lat'],
      { type: 'mdi', prefixFields: ['name'] },
      {
        name: 'idx_lat_mdi',
        type: 'mdi-prefixed',
        fields: ['lat'],
        fieldValueTypes: 'double',
        prefixFields: ['full_name'],
      },
    ],
    [
      ['lat'],
      { type: 'mdi', prefixFields: [] },
      { name: 'idx_lat_mdi', type: 'mdi', fields: ['lat'], fieldValueTypes: 'double' },
    ],
    [
      ['embedding'],
      { type: 'vector', metric: 'cosine', nLists: 4, defaultNProbe: 2, parallelism: 1 },
      {
        name: 'idx_embedding_vector',
        type: 'vector',
        fields: ['embedding'],
        parallelism: 1,
        params: { metric: 'cosine', dimension: 3, nLists: 4, defaultNProbe: 2 },
      },
    ],
    [
      ['name', 'tags'],
      {
        type: 'inverted',
        name: 'text',
        fields: { name: { analyzer: folded } },
        primarySort: [{ field: 'name' }],
        primarySortCompression: 'none',
        storedValues: [{ fields: ['name'] }],
      },
      {
        name: 'text',
        type: 'inverted',
        fields: [
          { name: 'full_name', analyzer: 'folded' },
          { name: 'tags', searchField: true },
        ],
        primarySort: { fields: [{ field: 'full_name', direction: 'asc' }], compression: 'none' },
        storedValues: [{ fields: ['full_name'] }],
      },
    ],
  ])('on %p with %j', (fields, options, definition) => {
    expect(indexOn(fields, options)).toStrictEqual(definition);
  });
});

describe('collections', () => {
  function collectionWith(options) {
    @Schema('things', options)
    class Thing extends Doc {
      @Field('string', { source: 'tenant_id' }) tenant;
      @Field('integer') count;
      @Field([enumOf(['a'])]) kinds;
      @Field('string', { virtual: true }) scratch;
      @EmbedsOne(() => Part) part;
    }
    return new Catalog([Thing]).collections.get('things').definition;
  }

  it('passes options on under stored names', () => {
    const computed = { name: 'tenant', expression: 'RETURN "a"' };
    expect(
      collectionWith({
        keyOptions: { type: 'padded' },
        numberOfShards: 3,
        shardKeys: ['tenant', 'id'],
        computedValues: [computed],
      }),
    ).toStrictEqual({
      name: 'things',
      type: 2,
      keyOptions: { type: 'padded' },
      numberOfShards: 3,
      shardKeys: ['tenant_id', '_key'],
      computedValues: [{ name: 'tenant_id', expression: 'RETURN "a"', overwrite: true }],
    });
  });

  it('derives a rule for the server, without the attributes that it hides', () => {
    expect(collectionWith({ schema: { required: ['tenant', 'id'] } }).schema).toEqual({
      level: 'strict',
      message: 'does not fit the schema of things',
      rule: {
        type: 'object',
        required: ['tenant_id'],
        properties: {
          tenant_id: { type: 'string' },
          count: { type: ['number', 'null'], multipleOf: 1 },
          kinds: { type: ['array', 'null'], items: { enum: ['a'] } },
          part: { type: ['object', 'null'], properties: { part_name: { type: ['string', 'null'] } } },
        },
      },
    });
    expect(collectionWith({ schema: { required: [] } }).schema.rule).not.toHaveProperty('required');
    expect(collectionWith({ schema: { rule: { maxProperties: 3 }, level: 'new', message: 'no' } }).schema).toEqual({
      rule: { maxProperties: 3 },
      level: 'new',
      message: 'no',
    });
  });
});

describe('analyzers', () => {
  it('have the features that their use needs, and load no stop words from files', () => {
    expect(
      defineAnalyzer('piped', {
        type: 'pipeline',
        properties: { pipeline: [{ type: 'text', properties: { locale: 'en' } }] },
      }),
    ).toEqual({
      name: 'piped',
      type: 'pipeline',
      properties: { pipeline: [{ type: 'text', properties: { locale: 'en', stopwords: [] } }] },
      features: ['frequency', 'norm', 'position'],
    });
    expect(defineAnalyzer('shapes', { type: 'geojson' })).toEqual({
      name: 'shapes',
      type: 'geojson',
      properties: {},
      features: [],
    });
  });
});

describe('views', () => {
  @Schema('things')
  @Index(['name', 'main.name'], { type: 'inverted', name: 'words', analyzer: 'text_en' })
  class Thing extends Fields {}

  @View('thing_search', {
    primarySort: [{ field: 'name', direction: 'desc' }],
    storedValues: [{ fields: ['main.name'], compression: 'none' }],
    commitIntervalMsec: 50,
  })
  class ThingSearch {
    @Link(() => Thing, {
      storeValues: 'id',
      fields: {
        name: { analyzers: [folded, 'text_en'] },
        parts: { fields: { name: {} } },
        meta: { includeAllFields: true },
      },
    })
    thing;
  }

  @View('thing_alias', { type: 'search-alias' })
  class ThingAlias {
    @Link(Thing, { index: 'words' }) thing;
  }

  it('describes both kinds under stored names', () => {
    expect(viewOf(ThingSearch).definition).toStrictEqual({
      name: 'thing_search',
      type: 'arangosearch',
      primarySort: [{ field: 'full_name', direction: 'desc' }],
      storedValues: [{ fields: ['main_part.part_name'], compression: 'none' }],
      commitIntervalMsec: 50,
      links: {
        things: {
          storeValues: 'id',
          fields: {
            full_name: { analyzers: ['folded', 'text_en'] },
            parts: { fields: { part_name: {} } },
            meta: { includeAllFields: true },
          },
        },
      },
    });
    expect(viewOf(ThingAlias).definition).toStrictEqual({
      name: 'thing_alias',
      type: 'search-alias',
      indexes: [{ collection: 'things', index: 'words' }],
    });
  });

  it('knows the analyzers of each indexed attribute', () => {
    const analyzers = (view, ...path) =>
      coverageAt(viewOf(view).links[0].coverage, path)?.analyzers.map((it) => it.name);
    expect([
      analyzers(ThingSearch, 'full_name'),
      analyzers(ThingSearch, 'meta', 'a', 'b'),
      analyzers(ThingSearch, 'tags'),
    ]).toEqual([['folded', 'text_en'], ['identity'], undefined]);
    expect([analyzers(ThingAlias, 'main_part', 'part_name'), analyzers(ThingAlias, 'main_part')]).toEqual([
      ['text_en'],
      undefined,
    ]);
  });

  it('brings its collections and custom analyzers into a catalog', () => {
    const catalog = new Catalog([ThingSearch]);
    expect([[...catalog.collections.keys()], catalog.analyzers]).toEqual([['things'], [folded]]);
  });
});
