import { type Codec, expected, Invalid, plainCodec } from './field-type';

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;
const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** A double keeps this many decimal digits whatever they are. */
const EXACT_DIGITS = 15;
/** Parsing a big integer takes quadratic time. */
const MAX_DIGITS = 10_000;

const NOT_INTEGER = expected('a whole number such as 1234, without separators');
const UNSAFE_INTEGER = expected(`a whole number between ${Number.MIN_SAFE_INTEGER} and ${Number.MAX_SAFE_INTEGER}`);
const NOT_FLOAT = expected('a number such as 1234.5, with a point and without separators');
const NOT_BIGINT = expected('a whole number such as "1234", without separators, and as text if it is long');
const NOT_DECIMAL = expected('a decimal such as "1234.5", with a point and without separators, and as text if long');

/** Word processors and spreadsheets write the minus as U+2212. */
function tidy(text: string): string {
  return text.trim().replace('\u2212', '-');
}

/** The one spelling of a decimal: no plus, no needless zeros. */
function canonical(text: string): string | undefined {
  const match = text.length > MAX_DIGITS ? null : DECIMAL.exec(tidy(text));
  if (!match) return undefined;
  const [, sign, whole = '', fraction = ''] = match;
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  const digits = (whole.replace(/^0+/, '') || '0') + (end > 0 ? `.${fraction.slice(0, end)}` : '');
  return sign === '-' && digits !== '0' ? `-${digits}` : digits;
}

function wholeText(text: string): string | undefined {
  // "1.000" is a thousand in much of the world.
  const digits = /\.000$/.test(text.trim()) ? undefined : canonical(text);
  return digits?.includes('.') ? undefined : digits;
}

function checkInteger(value: unknown): number | Invalid {
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  return Number.isInteger(value) ? UNSAFE_INTEGER : NOT_INTEGER;
}

function checkFloat(value: unknown): number | Invalid {
  return Number.isFinite(value) ? (value as number) + 0 : NOT_FLOAT;
}

function toBigint(value: unknown): bigint | Invalid {
  if (typeof value === 'bigint') return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  const digits = typeof value === 'string' ? wholeText(value) : undefined;
  return digits === undefined ? NOT_BIGINT : BigInt(digits);
}

function toDecimal(value: unknown): string | Invalid {
  if (typeof value === 'string') return canonical(value) ?? NOT_DECIMAL;
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (typeof value !== 'number' || Number(value.toPrecision(EXACT_DIGITS)) !== value) return NOT_DECIMAL;
  return canonical(String(value)) ?? NOT_DECIMAL;
}

export const integerType = plainCodec(
  { name: 'integer', kind: 'integer', rule: { type: 'number', multipleOf: 1 } },
  checkInteger,
  (input) => {
    if (typeof input === 'string') return checkInteger(Number(wholeText(input)));
    return checkInteger(typeof input === 'bigint' ? Number(input) : input);
  },
);

export const floatType = plainCodec({ name: 'float', kind: 'float', rule: { type: 'number' } }, checkFloat, (input) =>
  checkFloat(typeof input === 'string' && FLOAT.test(tidy(input)) ? Number(tidy(input)) : input),
);

export const bigintType: Codec<bigint> = {
  name: 'bigint',
  kind: 'bigint',
  rule: { type: 'string', pattern: '^-?[0-9]+$' },
  cast: toBigint,
  load: toBigint,
  dump(value) {
    const checked = toBigint(value);
    return checked instanceof Invalid ? checked : String(checked);
  },
};

export const decimalType = plainCodec(
  { name: 'decimal', kind: 'decimal', rule: { type: 'string', pattern: '^-?[0-9]+(\\.[0-9]+)?$' } },
  toDecimal,
);
