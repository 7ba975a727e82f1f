import { randomInt, randomUUID } from 'node:crypto';
import { formatJson, toInteger, toText, type Value } from '../../values';
import { expectNumber, expectString } from '../arguments';
import { argumentError, define, invalidArgument, type FunctionDefinition } from '../definition';

const TOKEN_ALPHABET = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const MAX_TOKEN_LENGTH = 65536;
const MAX_JSON_DEPTH = 200;
const IPV4_OCTET = /^(?:0|[1-9]\d{0,2})$/;

const utf8 = (value: Value): Buffer => Buffer.from(toText(value));

/** `JSON.parse` takes two things that the server does not: numbers that overflow, and nesting without end. */
function isRepresentable(value: Value, depth: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object' || value === null) return true;
  return depth < MAX_JSON_DEPTH && Object.values(value).every((item) => isRepresentable(item, depth + 1));
}

function parseJson([given]: readonly Value[]): Value {
  const text = expectString(given);
  let value: Value;
  try {
    value = JSON.parse(text) as Value;
  } catch {
    throw invalidArgument();
  }
  if (!isRepresentable(value, 0)) throw invalidArgument();
  return value;
}

function toCharacter([given]: readonly Value[]): Value {
  const codePoint = Math.trunc(expectNumber(given));
  if (codePoint < 0 || codePoint > 0x10ffff) throw invalidArgument();
  return String.fromCodePoint(codePoint);
}

function parseIpv4(value: Value | undefined): number | undefined {
  const octets = typeof value === 'string' ? value.split('.', 5) : [];
  if (octets.length !== 4 || !octets.every((octet) => IPV4_OCTET.test(octet) && Number(octet) <= 255)) return undefined;
  return octets.reduce((address, octet) => address * 256 + Number(octet), 0);
}

function formatIpv4([given]: readonly Value[]): Value {
  const address = Math.trunc(expectNumber(given));
  if (address < 0 || address > 0xffffffff) throw invalidArgument();
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 255).join('.');
}

function randomToken([given = null]: readonly Value[]): Value {
  const length = toInteger(given);
  if (length < 0 || length > MAX_TOKEN_LENGTH) throw argumentError('RANDOM_TOKEN');
  return Array.from({ length }, () => TOKEN_ALPHABET[randomInt(TOKEN_ALPHABET.length)]).join('');
}

export const encodingFunctions: readonly FunctionDefinition[] = [
  define('TO_BASE64', [1, 1], ([value = null]) => utf8(value).toString('base64')),
  define('TO_HEX', [1, 1], ([value = null]) => utf8(value).toString('hex')),
  define('TO_CHAR', [1, 1], toCharacter),
  // The way through UTF-8 replaces lone surrogates, on which encodeURIComponent throws.
  define('ENCODE_URI_COMPONENT', [1, 1], ([value = null]) => encodeURIComponent(utf8(value).toString())),
  define('JSON_PARSE', [1, 1], parseJson),
  define('JSON_STRINGIFY', [1, 1], ([value = null]) => formatJson(value)),
  define('IS_IPV4', [1, 1], ([value]) => parseIpv4(value) !== undefined),
  define('IPV4_TO_NUMBER', [1, 1], ([value]) => expectNumber(parseIpv4(value))),
  define('IPV4_FROM_NUMBER', [1, 1], formatIpv4),
  define('RANDOM_TOKEN', [1, 1], randomToken, { deterministic: false }),
  define('UUID', [0, 0], () => randomUUID(), { deterministic: false }),
];
