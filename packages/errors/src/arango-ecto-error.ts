/**
 * The base of every error that this package throws. Decide on `code`, which is stable; the message may change.
 *
 * @example
 * if (error instanceof ArangoEctoError && error.code === 'outcome_unknown') await reconcile();
 */
export class ArangoEctoError<Code extends string = string> extends Error {
  /** A stable name for the failure, in snake case. */
  readonly code: Code;

  constructor(code: Code, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }

  static {
    brandError(this, 'ArangoEctoError');
  }
}

/** Names an error class, and makes `instanceof` hold for its instances from another copy of the package. */
export function brandError(errorClass: { prototype: Error }, name: string): void {
  const brand = Symbol.for(`arango-ecto.error.${name}`);
  Object.defineProperty(errorClass.prototype, 'name', { value: name, writable: true, configurable: true });
  Object.defineProperty(errorClass.prototype, brand, { value: true });
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: unknown, candidate: unknown): boolean {
      // A subclass with no brand of its own inherits this method, and must not match its siblings.
      if (this !== errorClass) return Function.prototype[Symbol.hasInstance].call(this, candidate);
      return typeof candidate === 'object' && candidate !== null && brand in candidate;
    },
  });
}
