// In one loop over the fields of every class, each property access and each call meets all classes and types, and V8
// can optimise none. Written out once for each field of one class, each meets only one.
import type { FieldInfo } from '../model/fields';

interface Loop {
  /** The values that the code may use, by name. */
  readonly scope: Readonly<Record<string, unknown>>;
  /** The head of the function, up to the first field. */
  readonly start: string;
  /** The statements for one `field`. */
  step(field: FieldInfo): string;
  readonly end: string;
}

/**
 * A function with a loop's body written out for each field, or undefined where code generation is disallowed.
 * Names stay data: the text holds nothing of a schema but the positions of its fields.
 */
export function unroll<F>(fields: readonly FieldInfo[], { scope, start, step, end }: Loop): F | undefined {
  const steps = fields.map((field, at) => `{ const field = fields[${at}]; ${step(field)} }`);
  const text = `'use strict'; return ${start} ${steps.join('\n')} ${end};`;
  try {
    return new Function('fields', ...Object.keys(scope), text)(fields, ...Object.values(scope)) as F;
  } catch (error) {
    // Hardened runtimes refuse with errors of their own. Only bad text is our fault.
    if ((error as Error).name === 'SyntaxError') throw error;
    return undefined;
  }
}
