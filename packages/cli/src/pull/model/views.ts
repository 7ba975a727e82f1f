import type { ViewInfo, ViewLink } from 'arango-ecto/driver';
import { camelCase } from '../../names';
import type { Profile } from '../survey/profile';
import type { AnalyzerFinder } from './analyzers';
import { memberNamespace } from './fields';
import {
  type ClassModel,
  Inexpressible,
  type Options,
  type SchemaModel,
  type ViewModel,
  withoutDefaults,
} from './model';
import { attributesOf, declareAttributes, embedOf, fieldAt, fieldPath } from './paths';
import { searchStorageOptions, searchStoragePaths } from './search-storage';

const LINK_DEFAULTS = { includeAllFields: false, trackListPositions: false, storeValues: 'none', cache: false };
/** Below the top, the server reports only what differs from the level above. */
const FIELD_DEFAULTS = { includeAllFields: null, trackListPositions: null, storeValues: null, cache: null };

/** The collections that a view reads. */
export function linkedCollections(view: ViewInfo): string[] {
  return view.indexes?.map(({ collection }) => collection) ?? Object.keys(view.links ?? {}).sort();
}

function attributesIn(link: ViewLink | null | undefined): string[][] {
  return Object.entries(link?.fields ?? {}).flatMap(([attribute, inner]) => [
    [attribute],
    ...attributesIn(inner).map((rest) => [attribute, ...rest]),
  ]);
}

/** Makes sure that every attribute which a view names gets a field. */
export function declareViewAttributes(view: ViewInfo, profiles: ReadonlyMap<string, Profile>): void {
  const linked: Profile[] = [];
  for (const [collection, link] of Object.entries(view.links ?? {})) {
    const profile = profiles.get(collection);
    if (!profile) continue;
    linked.push(profile);
    for (const attributes of attributesIn(link)) declareAttributes(profile, attributes);
  }
  for (const attributes of searchStoragePaths(view).map(attributesOf)) {
    const holders = linked.filter(({ members }) => members.has(attributes[0]!));
    for (const profile of holders.length > 0 ? holders : linked) declareAttributes(profile, attributes);
  }
}

function linkOptions(owner: ClassModel | undefined, link: ViewLink, isTop: boolean, finder: AnalyzerFinder): Options {
  if (link.nested) throw new Inexpressible('@Link has no nested fields');
  const fields = Object.entries(link.fields ?? {}).map(([attribute, inner]) => {
    const field = owner && fieldAt(owner, attribute);
    return [field?.name ?? attribute, linkOptions(embedOf(field?.type), inner, false, finder)];
  });
  const analyzers = link.analyzers?.map((analyzer) => finder.use(analyzer));
  const storeValues = link.storeValues && (link.storeValues === 'none' ? 'none' : 'id');
  return {
    analyzers: isTop && analyzers?.join() === 'identity' ? undefined : analyzers,
    ...withoutDefaults({ ...link, storeValues }, isTop ? LINK_DEFAULTS : FIELD_DEFAULTS),
    fields: fields.length > 0 ? Object.fromEntries(fields) : undefined,
  };
}

/** A view's own options name a field once, so every linked class with a field of that name must store it alike. */
function sharedPath(linked: readonly SchemaModel[], path: string): string {
  const root = attributesOf(path)[0]!;
  const first = linked.find(({ fields }) => fields.has(root)) ?? linked[0]!;
  const { name } = fieldAt(first, root);
  const holders = linked.filter(({ fields }) => [...fields.values()].some((field) => field.name === name));
  const [text, other] = new Set([first, ...holders].map((schema) => fieldPath(schema, path).text));
  if (other === undefined) return text!;
  throw new Inexpressible(`its classes have different names for ${JSON.stringify(path)}`);
}

/** The options and links of the class for a view. All its collections must be among `schemas`. */
export function describeView(
  view: ViewInfo,
  schemas: ReadonlyMap<string, SchemaModel>,
  finder: AnalyzerFinder,
): Omit<ViewModel, 'name'> {
  const linked = linkedCollections(view).map((collection) => schemas.get(collection)!);
  if (linked.length === 0) throw new Inexpressible('it links no collection');
  const members = memberNamespace('embed');
  const links = linked.map((schema, at) => {
    const index = view.indexes?.[at]?.index;
    if (index !== undefined && !schema.indexes.some(({ name }) => name === index)) {
      throw new Inexpressible(`its index ${index} is left out`);
    }
    const options = index ? { index } : linkOptions(schema, view.links![schema.collection]!, true, finder);
    return { name: members.claim(camelCase(schema.name, 'link')), schema, options };
  });
  if (view.type === 'search-alias') return { view: view.name, options: { type: view.type }, links };
  const options = {
    ...searchStorageOptions(view, (path) => sharedPath(linked, path)),
    ...withoutDefaults(view, { primarySortCache: false }),
  };
  return { view: view.name, options, links };
}
