import { camelCase, isIdentifier, Namespace, pascalCase, singular } from '../../names';
import type { Profile } from '../survey/profile';
import type { ClassModel, TypeModel } from './model';

/** What all classes of one file share. */
export interface FileScope {
  names: Namespace;
  embeds: ClassModel[];
  /** Whether `first_name` becomes `firstName`. A name that is no identifier is always changed. */
  camelCase: boolean;
}

const RESERVED_MEMBERS = {
  embed: ['toJSON', 'then', '_rev'],
  document: ['toJSON', 'then', 'id', '_id', '_rev'],
  edge: ['toJSON', 'then', 'id', '_id', '_rev', '_from', '_to', 'from', 'to'],
};

/** The names that the properties of a class can take. */
export function memberNamespace(kind: keyof typeof RESERVED_MEMBERS): Namespace {
  return new Namespace((name) => name in Object.prototype || RESERVED_MEMBERS[kind].includes(name), 'Field');
}

function typeOf(profile: Profile, embedName: string | undefined, scope: FileScope): TypeModel {
  switch (profile.kind) {
    case 'unseen':
      return { kind: 'json' };
    case 'list': {
      const item = profile.item!;
      if (item.holdsNull) return { kind: 'list', item: { kind: 'json' } };
      // There is no decorator for embeds in a list of lists.
      return { kind: 'list', item: typeOf(item, item.kind === 'list' ? undefined : embedName, scope) };
    }
    case 'object': {
      if (embedName === undefined || profile.members.size === 0) return { kind: 'map' };
      const target = { name: scope.names.claim(embedName), fields: new Map(), members: memberNamespace('embed') };
      addFields(target, profile.members, scope);
      scope.embeds.push(target);
      return { kind: 'embed', target };
    }
    default:
      return { kind: profile.kind };
  }
}

/** Gives a class a field for each attribute, in the order of their names, which no choice of documents changes. */
export function addFields(owner: ClassModel, attributes: ReadonlyMap<string, Profile>, scope: FileScope): void {
  const sorted = [...attributes.keys()].sort();
  const nameFor = (attribute: string): string =>
    !scope.camelCase && isIdentifier(attribute) && attribute !== '__proto__'
      ? attribute
      : camelCase(attribute, 'field');
  // An attribute that can keep its name has the first claim to it.
  const unchanged = sorted.filter((attribute) => nameFor(attribute) === attribute && owner.members.isFree(attribute));
  const kept = new Set(unchanged.map((attribute) => owner.members.claim(attribute)));
  for (const attribute of sorted) {
    const name = kept.has(attribute) ? attribute : owner.members.claim(nameFor(attribute));
    const profile = attributes.get(attribute)!;
    const embedName = owner.name + pascalCase(profile.kind === 'list' ? singular(name) : name, 'field');
    owner.fields.set(attribute, { name, attribute, type: typeOf(profile, embedName, scope) });
  }
}
