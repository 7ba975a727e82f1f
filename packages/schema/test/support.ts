import { Field, Invalid, schemaOf } from 'arango-ecto/schema';

/** The codec that a field of this type gets. */
export function codecOf(type) {
  class Holder {
    @Field(type) value;
  }
  return schemaOf(Holder).field('value').type;
}

/** A result, or its message if it is a fault. */
export const outcome = (result) => (result instanceof Invalid ? { fault: result.message } : result);

export const fault = (text) => ({ fault: expect.stringContaining(text) });

export const mistake = (message) =>
  expect.objectContaining({ code: 'invalid_definition', message: expect.stringMatching(message) });
