import type { Doc } from '../documents/doc';
import { checkName } from '../documents/names';
import type { Analyzer } from '../model/analyzers';
import type { Class, FieldKey } from '../shapes';
import { classDecorator, definedClasses, memberDecorator, type SchemaDecorator } from './declarations';
import type { FieldDecorator } from './fields';
import type { SearchStorageOptions } from './indexes';
import { refuseUncalledOnClass, refuseUncalledOnMember } from './parentheses';

export type ViewOptions =
  ({ type?: 'arangosearch'; primarySortCache?: boolean } & SearchStorageOptions) | { type: 'search-alias' };

/** How a field is indexed. What is left out is inherited from the level above. */
export interface LinkFieldOptions {
  /** The first one is used by searches that name none. */
  analyzers?: (string | Analyzer)[];
  includeAllFields?: boolean;
  trackListPositions?: boolean;
  /** `id` makes `fieldExists` work. */
  storeValues?: 'none' | 'id';
  cache?: boolean;
  /** For an embed or a map. */
  fields?: Record<string, LinkFieldOptions | undefined>;
}

export type LinkOptions<T> =
  | (Omit<LinkFieldOptions, 'fields'> & { fields?: { [K in FieldKey<T>]?: LinkFieldOptions } })
  /** For a `search-alias` view: the name of an inverted index of the class. */
  | { index: string };

export interface ViewDeclaration {
  name: string;
  options: ViewOptions;
}

export interface LinkMember {
  is: 'link';
  target: unknown;
  options: LinkFieldOptions & { index?: string };
}

/**
 * Declares a search view. Each property of the class links one schema.
 *
 * @example
 * @View('content_search')
 * class ContentSearch {
 *   @Link(Post, { fields: { title: { analyzers: ['text_en'] } } }) post!: Post;
 * }
 */
export function View(name: string, options: ViewOptions = {}): SchemaDecorator {
  refuseUncalledOnClass(name);
  return classDecorator((declarations, target) => {
    declarations.view = { name: checkName(target.name, 'a view', name), options };
    definedClasses.push(target);
  });
}

/** Puts a schema's documents into a view, and says which of their fields can be searched. */
export function Link<T extends Doc>(
  schema: Class<T> | (() => Class<T>),
  options: NoInfer<LinkOptions<T>>,
): FieldDecorator<T> {
  refuseUncalledOnMember(schema, options);
  return memberDecorator(() => ({ is: 'link', target: schema, options: (options ?? {}) as LinkMember['options'] }));
}
