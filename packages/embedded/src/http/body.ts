import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { gunzipSync, inflateSync } from 'node:zlib';
import { ArangoError, ErrorNum, notImplemented } from '../errors';
import type { Value } from '../values';

export const MAX_BODY_BYTES = 128 * 1024 * 1024;
export const MAX_JSON_DEPTH = 199;
/** Two bytes of text can be a value that takes thirty times as much of the heap. */
export const MAX_JSON_VALUES = 10_000_000;

export function tooLarge(excess = `is larger than ${MAX_BODY_BYTES} bytes`): ArangoError {
  const message = `the request body ${excess}; send it in several requests`;
  return new ArangoError(ErrorNum.RESOURCE_LIMIT, message, 413);
}

function malformed(reason: string): ArangoError {
  return new ArangoError(ErrorNum.HTTP_CORRUPTED_JSON, `invalid JSON: ${reason}`);
}

/** Throws, from the headers alone, if the body is one that will not be read. */
export function checkBodyHeaders({ headers }: IncomingMessage): void {
  if (headers['transfer-encoding']) {
    const message = 'ArangoDB takes no chunked request bodies; send a Content-Length';
    throw new ArangoError(ErrorNum.NOT_IMPLEMENTED, message);
  }
  if (Number(headers['content-length']) > MAX_BODY_BYTES) throw tooLarge();
  if (headers['content-type']?.includes('velocypack')) throw notImplemented('VelocyPack; send JSON');
}

function decompress(bytes: Buffer, encoding = 'identity'): Buffer {
  if (encoding === 'identity') return bytes;
  if (encoding !== 'gzip' && encoding !== 'deflate') throw notImplemented(`the content encoding ${encoding}`);
  try {
    return (encoding === 'gzip' ? gunzipSync : inflateSync)(bytes, { maxOutputLength: MAX_BODY_BYTES });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
    throw new ArangoError(ErrorNum.HTTP_BAD_PARAMETER, `the request body is not valid ${encoding}`);
  }
}

export async function readBody(message: IncomingMessage): Promise<string> {
  if (!Number(message.headers['content-length'])) return '';
  const chunks: Buffer[] = [];
  await new Promise((resolve, reject) => {
    message.on('data', (chunk: Buffer) => chunks.push(chunk));
    message.on('end', resolve).on('error', reject);
  });
  const bytes = decompress(Buffer.concat(chunks), message.headers['content-encoding']);
  if (!isUtf8(bytes)) throw malformed('the body is not valid UTF-8');
  return bytes.toString();
}

/** Checks depth and size in the text and not in the value, as parsing megabytes of `[` would already exhaust the heap. */
function scan(text: string): { attributes: number } {
  let attributes = 0;
  let depth = 0;
  let values = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ':') attributes++;
    else if (character === ']' || character === '}') depth--;
    else if (character === ',' || character === '[' || character === '{') {
      if (character !== ',' && ++depth > MAX_JSON_DEPTH)
        throw malformed(`nested more than ${MAX_JSON_DEPTH} levels deep`);
      if (++values > MAX_JSON_VALUES) throw tooLarge(`holds more than ${MAX_JSON_VALUES} values`);
    }
  }
  return { attributes };
}

/** Also throws for a number that has overflowed. */
function countAttributes(value: Value): number {
  if (value === Infinity || value === -Infinity) throw malformed('a number is out of range');
  if (typeof value !== 'object' || value === null) return 0;
  const members = Array.isArray(value) ? value : Object.values(value);
  return members.reduce<number>((sum, member) => sum + countAttributes(member), members === value ? 0 : members.length);
}

/** Throws 600 for what a server cannot parse. The message never quotes the text, which may hold a password. */
export function parseJson(text: string): Value {
  const { attributes } = scan(text);
  let value: Value;
  try {
    value = JSON.parse(text) as Value;
  } catch (error) {
    throw malformed(`syntax error${/ at position \d+/.exec((error as Error).message)?.[0] ?? ''}`);
  }
  if (countAttributes(value) < attributes) throw malformed('an object has a duplicate attribute name');
  return value;
}
