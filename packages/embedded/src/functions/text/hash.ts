import { createHash } from 'node:crypto';
import { getAttribute, isObject, toText, type Value } from '../../values';
import { define, type FunctionDefinition } from '../definition';

/** Castagnoli's polynomial, with its bits reversed. */
const CRC32C_POLYNOMIAL = 0x82f63b78;
const FNV_OFFSET_BASIS = 0xcbf29ce484222325n;
const FNV_PRIME = 0x100000001b3n;
/** `HASH` keeps few enough bits to be exact as a double. */
const HASH_BITS = 51;

function crc32c(bytes: Buffer): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC32C_POLYNOMIAL : 0);
  }
  return ~crc >>> 0;
}

function fnv1a(bytes: Buffer): bigint {
  return bytes.reduce((hash, byte) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * FNV_PRIME), FNV_OFFSET_BASIS);
}

/** Unlike `hashKey`, it tells a null attribute from a missing one. */
function canonicalText(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(canonicalText).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const names = Object.keys(value).sort();
  return `{${names.map((name) => JSON.stringify(name) + canonicalText(getAttribute(value, name))).join()}}`;
}

/** The algorithm is unspecified, so these numbers are not a server's. */
function hash([value = null]: readonly Value[]): Value {
  const digest = createHash('sha256').update(canonicalText(value)).digest();
  return Number(BigInt.asUintN(HASH_BITS, digest.readBigUInt64BE()));
}

function checksum(name: string, calculate: (bytes: Buffer) => number | bigint): FunctionDefinition {
  return define(name, [1, 1], ([value = null]) =>
    calculate(Buffer.from(toText(value)))
      .toString(16)
      .toUpperCase(),
  );
}

export const hashFunctions: readonly FunctionDefinition[] = [
  ...['MD5', 'SHA1', 'SHA256', 'SHA512'].map((name) =>
    define(name, [1, 1], ([value = null]) => createHash(name).update(toText(value)).digest('hex')),
  ),
  checksum('CRC32', crc32c),
  checksum('FNV64', fnv1a),
  define('HASH', [1, 1], hash),
];
