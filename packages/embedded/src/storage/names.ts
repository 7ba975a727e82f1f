import { ArangoError, ErrorNum } from '../errors';

const KEY = /^[A-Za-z0-9_\-.@()+,=;$!*'%:]{1,254}$/;

/** Whether this is a string that a `_key` may be. */
export function isValidKey(key: unknown): key is string {
  return typeof key === 'string' && KEY.test(key);
}

/** Splits `collection/key`; undefined unless both parts are well formed. */
export function parseDocumentId(id: unknown): { collection: string; key: string } | undefined {
  if (typeof id !== 'string') return undefined;
  const slash = id.indexOf('/');
  const collection = id.slice(0, slash);
  const key = id.slice(slash + 1);
  return slash > 0 && isValidKey(key) && !/\p{Cc}/u.test(collection) ? { collection, key } : undefined;
}

function faultOf(name: string, maxBytes: number, allowSystem: boolean): string | undefined {
  if (name === '') return 'it is empty';
  if (Buffer.byteLength(name) > maxBytes) return `it is longer than ${maxBytes} bytes`;
  // eslint-disable-next-line no-control-regex
  if (/[/:\x00-\x1f]/.test(name)) return 'it holds a slash, a colon or a control character';
  if (/^[ .\d]| $/.test(name)) return 'it starts with a space, a dot or a digit, or ends with a space';
  if (name.startsWith('_') && !allowSystem) return 'only system names start with an underscore';
  if (/\p{Cs}/u.test(name) || name !== name.normalize('NFC')) return 'it is not in Unicode normal form C';
  return undefined;
}

/** Returns the name if it follows the extended naming rules of 3.12, and throws otherwise. */
export function checkName(
  kind: 'database' | 'collection' | 'view' | 'index',
  name: unknown,
  allowSystem = false,
): string {
  const fault =
    typeof name === 'string' ? faultOf(name, kind === 'database' ? 128 : 256, allowSystem) : 'it must be a string';
  if (fault) throw new ArangoError(ErrorNum.ILLEGAL_NAME, `illegal name: ${kind} name invalid, as ${fault}`);
  return name as string;
}
