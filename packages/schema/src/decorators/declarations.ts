// What the decorators record, under either dialect. Nothing is checked here: a standard field decorator cannot know
// its class, and an error should name it.
import { prepareMember } from '../documents/serialize';
import { definitionError } from '../errors';
import type { Class } from '../shapes';
import type { FieldMember } from './fields';
import type { GraphDeclaration } from './graphs';
import type { IndexDeclaration } from './indexes';
import type { RelationMember } from './relations';
import type { CollectionDeclaration } from './schemas';
import type { LinkMember, ViewDeclaration } from './views';

(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

export type Member = FieldMember | RelationMember | LinkMember;

/** What one class declares itself, apart from its parents. */
export interface Declarations {
  members: { name: string; member: Member; problem?: string }[];
  indexes: IndexDeclaration[];
  collection?: CollectionDeclaration;
  view?: ViewDeclaration;
  graph?: GraphDeclaration;
  /** How many members `prepareMember` has seen. */
  prepared: number;
}

/** Works on a class under both decorator dialects. */
export type SchemaDecorator = (target: abstract new () => object, context?: ClassDecoratorContext) => void;

/** Keyed by the class, or under standard decorators by its metadata object too. */
const declared = new WeakMap<object, Declarations>();

/** Every class with a collection, a view or a graph, in order of definition. */
export const definedClasses: Class[] = [];

function open(key: object): Declarations {
  let declarations = declared.get(key);
  if (!declarations) declared.set(key, (declarations = { members: [], indexes: [], prepared: 0 }));
  return declarations;
}

function prepare(owner: Class, declarations: Declarations): void {
  for (; declarations.prepared < declarations.members.length; declarations.prepared++) {
    const { name, member } = declarations.members[declarations.prepared]!;
    if (member.is !== 'link') prepareMember(owner, name, member.is === 'field' ? member.options : {});
  }
}

/** The declarations of a class and its parents, the oldest ancestor first. */
export function lineage(target: Class): Declarations[] {
  const found: Declarations[] = [];
  for (let owner = target; typeof owner === 'function'; owner = Object.getPrototypeOf(owner)) {
    const metadata = Object.hasOwn(owner, Symbol.metadata) ? owner[Symbol.metadata] : null;
    const declarations = declared.get(owner) ?? (metadata ? declared.get(metadata) : undefined);
    if (!declarations) continue;
    prepare(owner, declarations);
    found.unshift(declarations);
  }
  return found;
}

/** The members of a class by name. A subclass's declaration replaces its parent's. */
export function membersOf(target: Class): Map<string, Member> {
  const members = new Map<string, Member>();
  for (const declarations of lineage(target)) {
    const seen = new Set<string>();
    for (const { name, member, problem } of declarations.members) {
      const where = `${target.name}.${name}`;
      if (problem) throw definitionError(where, problem);
      if (seen.has(name)) throw definitionError(where, 'it has two decorators that each say what it is. Keep one.');
      seen.add(name);
      members.set(name, member);
    }
  }
  return members;
}

const NOT_A_PROPERTY = 'only a public instance property with a string name can be decorated.';

/** A property decorator. `describe` gets the prototype under legacy decorators, where types may have been emitted. */
export function memberDecorator(describe: (prototype: object | undefined, name: string) => Member) {
  return (target: object | undefined, key: string | symbol | ClassFieldDecoratorContext): void => {
    if (typeof key !== 'object') {
      const isStatic = typeof target === 'function';
      const owner = (isStatic ? target : target!.constructor) as Class;
      const problem = isStatic || typeof key !== 'string' ? NOT_A_PROPERTY : undefined;
      open(owner).members.push({ name: String(key), member: describe(target, String(key)), problem });
      prepare(owner, open(owner));
      return;
    }
    const name = String(key.name);
    if (!key.metadata) throw definitionError(name, 'standard decorators need TypeScript 5.2 or later.');
    const declarations = open(key.metadata);
    const isProperty = key.kind === 'field' && !key.static && !key.private && typeof key.name === 'string';
    declarations.members.push({ name, member: describe(undefined, name), problem: isProperty ? '' : NOT_A_PROPERTY });
    if (declarations.members.length > 1 || !isProperty) return;
    // For a class with no decorator of its own, the first instance is the first chance to meet the class.
    key.addInitializer(function (this: unknown) {
      if (declarations.prepared === 0) lineage((this as object).constructor as Class);
    });
  };
}

/** A class decorator. */
export function classDecorator(declare: (declarations: Declarations, target: Class) => void): SchemaDecorator {
  return (target, context) => {
    if (context?.metadata) declared.set(target, open(context.metadata));
    declare(open(target), target as Class);
  };
}
