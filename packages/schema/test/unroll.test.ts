import fc from 'fast-check';
import { Doc, dumpDocument, Field, InsertedAt, loadDocument, scalarTypes, Schema, schemaOf } from 'arango-ecto/schema';

const HOSTILE = '`"\'\\\n${process.exit()}*/ }); throw 1; //\u2028';
const NOW = new Date('2024-03-04T05:06:07.089Z');

/** A new class each time, since the way to load one is chosen once. */
function defineNote() {
  @Schema('notes')
  class Note extends Doc {
    @Field('string', { source: HOSTILE }) text;
    @Field('integer', { source: '__proto__', default: 7 }) count;
    @Field(['string'], { source: 'constructor' }) tags;
    @Field('string', { autogenerate: () => 'made' }) token;
    @Field('boolean') pinned = true;
    @Field('string', { virtual: true, default: 'unsaved' }) draft;
    @InsertedAt() insertedAt;
  }
  return schemaOf(Note);
}

function withoutCodeGeneration() {
  const schema = defineNote();
  const refusing = jest.spyOn(globalThis, 'Function').mockImplementation(() => {
    throw new EvalError('Code generation from strings disallowed for this context');
  });
  try {
    loadDocument(schema, dumpDocument(schema, {}));
    expect(refusing).toHaveBeenCalledTimes(2);
  } finally {
    refusing.mockRestore();
  }
  return schema;
}

function attempt(work) {
  try {
    return Object.entries(work());
  } catch (error) {
    return (error as Error).message;
  }
}

const anyValue = fc.constantFrom<unknown>(undefined, null, 'text', 3, false, ['a'], [1], NOW, NOW.toISOString());
const objectsWith = (keys) =>
  fc.array(fc.tuple(fc.constantFrom(...keys), anyValue), { maxLength: 4 }).map(Object.fromEntries);

describe.each([
  ['with code generation', defineNote],
  ['where code generation is disallowed', withoutCodeGeneration],
])('%s', (_, define) => {
  it('takes any name as data', () => {
    const schema = define();
    const stored = dumpDocument(schema, { id: 'a', text: 'hello', tags: ['x'] }, NOW);
    expect(Object.entries(stored)).toEqual([
      ['_key', 'a'],
      [HOSTILE, 'hello'],
      ['__proto__', 7],
      ['constructor', ['x']],
      ['token', 'made'],
      ['pinned', true],
      ['insertedAt', '2024-03-04T05:06:07.089Z'],
    ]);
    expect(loadDocument(schema, stored)).toMatchObject({ text: 'hello', count: 7, tags: ['x'], insertedAt: NOW });
    expect(loadDocument(schema, { draft: 'stored' })).toMatchObject({ count: 7, tags: null, draft: 'unsaved' });
  });
});

it('loads, dumps and refuses alike both ways', () => {
  const schemas = [defineNote(), withoutCodeGeneration()];
  const { fieldList } = schemas[0];
  const property = fc.property(
    objectsWith(fieldList.map((field) => field.name)),
    objectsWith(fieldList.map((field) => field.source)),
    (values, stored) => {
      const [unrolled, looping] = schemas.map((schema) => [
        attempt(() => dumpDocument(schema, values, NOW)),
        attempt(() => dumpDocument(schema, Object.assign(new schema.class(), values), NOW)),
        attempt(() => loadDocument(schema, stored)),
      ]);
      expect(unrolled).toEqual(looping);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it('stores any moment as toISOString writes it', () => {
  const [min, max] = [new Date('0000-01-01T00:00:00.000Z'), new Date('9999-12-31T23:59:59.999Z')];
  const property = fc.property(fc.date({ min, max, noInvalidDate: true }), (date) => {
    expect(scalarTypes.datetime.dump(date)).toBe(date.toISOString());
  });
  fc.assert(property, { seed: 1, numRuns: 2000, examples: [[min], [max], [new Date(-1)], [new Date(0)]] });
});
