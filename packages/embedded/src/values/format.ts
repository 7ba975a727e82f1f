import type { Value } from './value';

/** A number as the server prints it, which turns to exponents at other sizes than JavaScript does. */
export function formatNumber(number: number): string {
  if (Number.isSafeInteger(number)) return String(number);
  const scientific = number.toExponential();
  const [mantissa, exponentText] = scientific.split('e') as [string, string];
  const digits = mantissa.replace(/[-.]/g, '');
  const exponent = Number(exponentText);
  const trailingZeros = exponent + 1 - digits.length;
  if (trailingZeros >= 0) {
    return trailingZeros < 8 ? `${number < 0 ? '-' : ''}${digits}${'0'.repeat(trailingZeros)}` : scientific;
  }
  return trailingZeros > -7 || Math.abs(exponent) < 4 ? String(number) : scientific;
}

/** JSON text as the server writes it inside a query, for `TO_STRING` and `JSON_STRINGIFY`. */
export function formatJson(value: Value): string {
  if (typeof value === 'number') return formatNumber(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(formatJson).join(',')}]`;
  const attributes = Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}:${formatJson(item)}`);
  return `{${attributes.join(',')}}`;
}
