import type { CollectionInfo } from 'arango-ecto/driver';
import { isPlainObject } from 'arango-ecto/schema';
import type { Profile, ProfileKind } from '../survey/profile';
import { type Options, type SchemaModel, withoutDefaults } from './model';
import { declareAttributes, fieldAt } from './paths';

const ALL_WRITES = ['insert', 'update', 'replace'];

/** The kind that a JSON Schema demands, if it names one scalar type. */
function kindInRule(rule: unknown): ProfileKind | undefined {
  if (!isPlainObject(rule)) return undefined;
  const [type, other] = [rule.type].flat().filter((name) => name !== 'null');
  if (other !== undefined) return undefined;
  if (type === 'number') return rule.multipleOf === 1 ? 'integer' : 'float';
  return type === 'string' || type === 'boolean' || type === 'integer' ? type : undefined;
}

/** Makes sure that every attribute which the collection's properties name gets a field. */
export function declareCollectionAttributes(info: CollectionInfo, profile: Profile): void {
  const named = [...(info.shardKeys ?? []), ...(info.computedValues ?? []).map(({ name }) => name)];
  for (const attribute of named) declareAttributes(profile, [attribute]);
  const { properties } = (info.schema?.rule ?? {}) as Options;
  for (const [attribute, rule] of Object.entries(isPlainObject(properties) ? properties : {})) {
    const member = profile.member(attribute);
    if (member.kind === 'unseen') member.kind = kindInRule(rule) ?? 'unseen';
  }
}

/** The options of `@Schema` that differ from a server's defaults. */
export function collectionOptions(info: CollectionInfo, schema: SchemaModel): Options {
  const keyDefaults = { type: 'traditional', allowUserKeys: true, increment: 1, offset: 0 };
  const keyOptions = withoutDefaults(info.keyOptions ?? {}, keyDefaults);
  const shardKeys = info.shardKeys?.map((attribute) => fieldAt(schema, attribute).name);
  const computedValues = info.computedValues?.map((computed) => {
    const computeOn = (computed.computeOn as string[] | undefined) ?? ALL_WRITES;
    return {
      name: fieldAt(schema, computed.name).name,
      ...withoutDefaults(computed, { expression: null, overwrite: true, keepNull: true, failOnWarning: false }),
      computeOn: computeOn.length === ALL_WRITES.length ? undefined : computeOn,
    };
  });
  const translated = {
    ...info,
    keyOptions: Object.keys(keyOptions).length > 0 ? keyOptions : undefined,
    shardKeys: shardKeys?.join() === 'id' ? undefined : shardKeys,
    computedValues,
    schema: info.schema?.rule && withoutDefaults(info.schema, { rule: null, level: 'strict', message: null }),
  };
  const sharding = info.distributeShardsLike
    ? { distributeShardsLike: '' }
    : { numberOfShards: 1, replicationFactor: 1, writeConcern: 1 };
  return withoutDefaults(translated, {
    keyOptions: null,
    waitForSync: false,
    cacheEnabled: false,
    ...sharding,
    shardKeys: null,
    computedValues: null,
    schema: null,
  });
}
