import { randomUUID } from 'node:crypto';
import {
  copyInstance,
  Doc,
  dumpDocument,
  Edge,
  EdgeSchema,
  EmbedsMany,
  EmbedsOne,
  Field,
  Index,
  InsertedAt,
  isKey,
  loadDocument,
  Outgoing,
  reflect,
  enumOf,
  Schema,
  schemaOf,
  UpdatedAt,
} from 'arango-ecto/schema';

class Line {
  @Field('uuid', { autogenerate: randomUUID }) id;
  @Field('integer', { source: 'qty', default: 1 }) quantity;
}

@Index(['insertedAt'])
abstract class Stamped extends Doc {
  @InsertedAt() insertedAt;
  @UpdatedAt({ source: 'updated_at' }) updatedAt;
  @Field('string', { default: 'base' }) origin;
}

@Schema('orders')
@Index(['token'], { unique: true })
class Order extends Stamped {
  @Field('string', { source: 'order.code `x`' }) code;
  @Field(enumOf(['open', 'paid']), { default: 'open' }) status;
  @Field('map', { default: { seen: [] } }) meta;
  @Field('decimal', { default: '1.50' }) fee;
  @Field('integer') attempts = 3;
  @Field('string', { autogenerate: () => 'generated' }) token;
  @Field('string', { virtual: true, default: 'none' }) coupon;
  @Field('integer', { redact: true }) pin;
  @Field('string', { default: 'order' }) origin;
  @EmbedsOne(() => Line) gift;
  @EmbedsMany(() => Line, { source: 'items' }) lines;
  @Outgoing(() => Order) related;

  get isPaid() {
    return this.status === 'paid';
  }
}

const schema = schemaOf(Order);
const load = (attributes) => loadDocument(schema, { _key: '1', _id: 'orders/1', _rev: 'r', ...attributes });

describe('loading', () => {
  it('gives an instance, with id from _key and fields from their source', () => {
    const order = load({ 'order.code `x`': 'A', code: 'wrong', status: 'paid', items: [{ qty: 2 }], unknown: 1 });
    expect(order).toMatchObject({
      id: '1',
      _id: 'orders/1',
      _rev: 'r',
      code: 'A',
      isPaid: true,
      lines: [{ quantity: 2 }],
    });
    expect(order.lines[0]).toBeInstanceOf(Line);
    expect([order.related, order.unknown, order._key]).toEqual([undefined, undefined, undefined]);
  });

  it('fills a missing attribute with the default or null, and never generates', () => {
    expect(load({ coupon: 'stored' })).toMatchObject({
      code: null,
      status: 'open',
      fee: '1.5',
      attempts: 3,
      token: null,
      insertedAt: null,
      coupon: 'none',
      gift: null,
      lines: [],
    });
    expect(load({ status: null, attempts: null })).toMatchObject({ status: null, attempts: null });
  });

  it('gives every instance its own copy of a default', () => {
    load({}).meta.seen.push(1);
    expect(load({}).meta).toEqual({ seen: [] });
  });

  it('names the document and the field of a wrong value, but not the value', () => {
    const wrong = (message) =>
      expect.objectContaining({ code: 'invalid_stored_value', message: expect.stringMatching(message) });
    expect(() => load({ items: [{}, { qty: 'x' }] })).toThrow(wrong(/orders\/1: Order.lines.1.quantity is invalid/));
    expect(() => load({ pin: 'SECRET' })).toThrow(wrong(/^(?!.*SECRET).*Order.pin/));
  });

  it('takes a source that objects inherit as a plain name', () => {
    class Odd {
      @Field('string', { source: 'constructor' }) maker;
      @Field('map', { source: '__proto__' }) parent;
    }
    expect(loadDocument(schemaOf(Odd), {})).toEqual({ maker: null, parent: null });
    const text = '{"constructor":"a","__proto__":{"b":1}}';
    expect(JSON.stringify(dumpDocument(schemaOf(Odd), loadDocument(schemaOf(Odd), JSON.parse(text))))).toBe(text);
  });
});

describe('dumping', () => {
  const now = new Date(0);

  it.each([
    ['an instance', (values) => Object.assign(new Order(), values)],
    ['plain values', (values) => values],
  ])('stores %s with defaults, generated values and timestamps, and without virtual fields', (_, make) => {
    const values = make({ id: 'k', _rev: 'r', code: 'A', coupon: 'x', pin: null, lines: [{}] });
    expect(dumpDocument(schema, values, now)).toStrictEqual({
      _key: 'k',
      insertedAt: '1970-01-01T00:00:00.000Z',
      updated_at: '1970-01-01T00:00:00.000Z',
      origin: 'order',
      'order.code `x`': 'A',
      status: 'open',
      meta: { seen: [] },
      fee: '1.5',
      attempts: 3,
      token: 'generated',
      pin: null,
      items: [{ id: expect.stringMatching(/^[\da-f-]{36}$/), qty: 1 }],
    });
    expect(values.token).toBeUndefined();
  });

  it('keeps values that are given', () => {
    expect(dumpDocument(schema, { token: 'mine', insertedAt: new Date(1000), status: null }, now)).toMatchObject({
      token: 'mine',
      insertedAt: '1970-01-01T00:00:01.000Z',
      status: null,
    });
  });

  it.each([
    [
      { pin: 'SECRET' },
      /^Cannot store Order.pin: it is invalid: expected a whole number such as 1234, without separators.$/,
    ],
    [{ lines: [{ quantity: 1.5 }] }, /Order.lines.0.quantity/],
    [{ cdoe: 'A' }, /Order.cdoe: it is no field. Did you mean "code"\?$/],
    [{ related: [] }, /through a changeset/],
    [{ id: 'a/b' }, /Order.id/],
  ])('refuses %p', (values, message) => {
    expect(() => dumpDocument(schema, values)).toThrow(
      expect.objectContaining({ code: 'invalid_value', message: expect.stringMatching(message) }),
    );
  });

  it('checks the ends of an edge', () => {
    @EdgeSchema('links', { from: () => Order, to: () => Order })
    class Link extends Edge {}
    expect(dumpDocument(schemaOf(Link), { _from: 'orders/1', _to: 'orders/2' })).toEqual({
      _from: 'orders/1',
      _to: 'orders/2',
    });
    expect(() => dumpDocument(schemaOf(Link), { _from: '1' })).toThrow(/Link._from.*users\/42/);
  });

  it('lets a class generate its own keys', () => {
    @Schema('sessions')
    class Session extends Doc {
      @Field('uuid', { autogenerate: randomUUID }) id;
    }
    expect(dumpDocument(schemaOf(Session), new Session())).toEqual({ _key: expect.stringMatching(/^[\da-f-]{36}$/) });
  });
});

it('knows which keys can exist', () => {
  expect(["_-.@()+,=;$!*'%:", '..', 'k'.repeat(254)].every(isKey)).toBe(true);
  expect(['', 'a/b', 'a b', 'é', 'a\n', 'k'.repeat(255), 1].some(isKey)).toBe(false);
});

it('copies an instance with its private members', () => {
  class Vault {
    #secret = 1;
    @Field('string') name;
    reveal() {
      return this.#secret;
    }
  }
  expect(copyInstance(new Vault()).reveal()).toBe(1);
  expect(copyInstance(load({}), { status: 'paid' }).isPaid).toBe(true);
});

describe('inheritance and reflection', () => {
  it('describes a class as plain data, inherited fields first', () => {
    const { fields, ...rest } = reflect(Order);
    expect(fields.slice(0, 7).map((field) => field.name)).toEqual([
      'id',
      '_id',
      '_rev',
      'insertedAt',
      'updatedAt',
      'origin',
      'code',
    ]);
    expect(fields.find((field) => field.name === 'status')).toEqual({
      name: 'status',
      source: 'status',
      type: 'enum',
      values: ['open', 'paid'],
      embeds: null,
      virtual: false,
      redact: false,
      hidden: false,
    });
    expect(fields.at(-1)).toMatchObject({ source: 'items', type: 'embed[]', embeds: Line });
    expect(rest).toEqual({
      name: 'Order',
      kind: 'document',
      collection: 'orders',
      relations: [
        { name: 'related', kind: 'outgoing', many: true, targets: [Order], edge: 'orders_related', foreignKey: null },
      ],
      indexes: [
        { name: 'idx_insertedAt', type: 'persistent', fields: ['insertedAt'], unique: false, sparse: false },
        { name: 'idx_token_unique', type: 'persistent', fields: ['token'], unique: true, sparse: false },
      ],
    });
    expect(reflect(Line)).toMatchObject({ kind: 'embedded', collection: null });
  });

  it('keeps a subclass from changing its parent or its siblings', () => {
    @Schema('refunds')
    class Refund extends Stamped {
      @Field('string') reason;
    }
    class RushOrder extends Order {
      @Field('boolean') rush;
    }
    expect(loadDocument(schemaOf(Refund), {}).origin).toBe('base');
    expect(reflect(Refund).indexes.map((index) => index.name)).toEqual(['idx_insertedAt']);
    expect([schemaOf(RushOrder).collection, schemaOf(RushOrder).fields.has('code')]).toEqual(['orders', true]);
    expect(['reason', 'rush'].some((name) => schema.fields.has(name))).toBe(false);
  });
});
