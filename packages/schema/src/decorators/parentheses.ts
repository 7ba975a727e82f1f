// A decorator without its parentheses would declare nothing, in silence. The compiler notices, but tsx does not.
import { definitionError } from '../errors';

function uncalled(where: string, example: string): Error {
  return definitionError(where, `its decorator lacks the parentheses, as in ${example}.`);
}

/** Throws if the first two arguments of a member's decorator are those that either dialect applies it with. */
export function refuseUncalledOnMember(first: unknown, second: unknown): void {
  const example = "@Field('string') or @InsertedAt()";
  if (typeof second === 'string' && typeof first === 'object' && first && Object.hasOwn(first, 'constructor')) {
    throw uncalled(`${first.constructor.name}.${second}`, example);
  }
  if (typeof second === 'object' && second && 'addInitializer' in second) {
    throw uncalled(String((second as DecoratorContext).name), example);
  }
}

/** Throws if the first argument of a class's decorator is the class. */
export function refuseUncalledOnClass(first: unknown): void {
  if (typeof first === 'function') throw uncalled(first.name, "@Schema('users')");
}
