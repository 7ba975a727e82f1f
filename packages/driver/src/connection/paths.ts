import { requireText } from '../errors/arguments';
import { DriverError } from '../errors/driver-error';

export type SearchParams = Readonly<Record<string, string | number | boolean | undefined>>;

/** A name or key as one segment of a path. An empty one is refused, as it would address the parent resource. */
export function segment(value: unknown, what: string): string {
  const text = requireText(value, what);
  try {
    return encodeURIComponent(text);
  } catch {
    throw new DriverError('invalid_argument', `${what} is not valid Unicode: it holds half of a surrogate pair.`);
  }
}

/** Appends the parameters that are set. */
export function withParams(path: string, params: SearchParams): string {
  let result = path;
  for (const [name, value] of Object.entries(params)) {
    if (value === undefined) continue;
    const encoded = value === '' ? '' : segment(String(value), `The parameter ${name}`);
    result += `${result.includes('?') ? '&' : '?'}${segment(name, 'The name of a parameter')}=${encoded}`;
  }
  return result;
}
