import type { DefinitionReader } from '../definition-reader';
import { termsOf, wholeToken, type BuildInner, type Tokenizer } from './analyzer';
import { cityHash64 } from './city-hash';

/** The `size` smallest hashes of the distinct terms, in Base64. */
export function minHashSignature(terms: readonly string[], size: number): string[] {
  const hashes = [...new Set(terms)].map((term) => cityHash64(Buffer.from(term)));
  const smallest = new Set(hashes.toSorted((left, right) => (left < right ? -1 : 1)).slice(0, size));
  const encoded = Buffer.alloc(8);
  return hashes
    .filter((hash) => smallest.has(hash))
    .map((hash) => {
      encoded.writeBigUInt64LE(hash);
      return encoded.toString('base64').replace('=', '');
    });
}

export function minHashTokenizer(properties: DefinitionReader, buildInner: BuildInner): Tokenizer {
  const numHashes = properties.integer('numHashes', undefined, 1);
  const definition = properties.object('analyzer', { type: 'identity' });
  const inner = buildInner(definition);
  return {
    properties: { numHashes, analyzer: { type: definition.get('type'), properties: inner.properties } },
    tokenize: (text) =>
      minHashSignature(termsOf(inner, text), numHashes).map((hash, index) => ({
        ...wholeToken(text, hash),
        increment: index === 0 ? 1 : 0,
      })),
  };
}
