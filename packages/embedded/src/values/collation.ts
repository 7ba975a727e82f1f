/** ASCII in ICU's root order. A letter and its capital differ only once all else is equal. */
const ASCII_ORDER = '\t\n\v\f\r _-,;:!?.\'"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz';

/** Zero marks the control characters, which collation ignores. */
const PRIMARY_WEIGHTS = new Uint8Array(128);
[...ASCII_ORDER].forEach((character, position) => {
  PRIMARY_WEIGHTS[character.charCodeAt(0)] = position + 1;
  PRIMARY_WEIGHTS[character.toUpperCase().charCodeAt(0)] = position + 1;
});

let collator: Intl.Collator | undefined;

function primaryWeight(code: number): number {
  return code < 128 ? (PRIMARY_WEIGHTS[code] as number) : 0;
}

function compareWithIcu(left: string, right: string): number {
  collator ??= new Intl.Collator('en', { caseFirst: 'upper' });
  return (
    collator.compare(left, right) ||
    Math.sign(Buffer.byteLength(left) - Buffer.byteLength(right)) ||
    compareBytes(left, right)
  );
}

/** Orders strings as `<`, `SORT` and indexes do: by ICU collation, capitals first. Zero only for identical strings. */
export function compareStrings(left: string, right: string): number {
  if (left === right) return 0;
  const shared = Math.min(left.length, right.length);
  let caseOrder = 0;
  for (let index = 0; index < shared; index++) {
    const leftCode = left.charCodeAt(index);
    const rightCode = right.charCodeAt(index);
    if (leftCode === rightCode && leftCode < 128) continue;
    const leftWeight = primaryWeight(leftCode);
    const rightWeight = primaryWeight(rightCode);
    if (leftWeight === 0 || rightWeight === 0) return compareWithIcu(left, right);
    if (leftWeight !== rightWeight) return leftWeight < rightWeight ? -1 : 1;
    caseOrder ||= leftCode < rightCode ? -1 : 1;
  }
  if (left.length === right.length) return caseOrder;
  const longer = left.length > right.length ? left : right;
  if (primaryWeight(longer.charCodeAt(shared)) === 0) return compareWithIcu(left, right);
  return left.length < right.length ? -1 : 1;
}

/** Surrogates stand for code points above every other UTF-16 unit. */
function utf8Rank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}

/** Orders strings by their UTF-8 bytes, as search indexes do. */
export function compareBytes(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const leftUnit = left.charCodeAt(index);
    const rightUnit = right.charCodeAt(index);
    if (leftUnit !== rightUnit) return utf8Rank(leftUnit) < utf8Rank(rightUnit) ? -1 : 1;
  }
  return Math.sign(left.length - right.length);
}
