import type { CollectionProperties } from 'arango-ecto/driver';
import { asSet, differing, differingIfStated, type Mismatch, type Properties, withDefaults } from './properties';

function validation({ schema, computedValues }: CollectionProperties): Properties {
  return {
    schema: schema && withDefaults(schema, { rule: {}, level: 'strict', message: '' }),
    computedValues: computedValues?.map((value) => ({
      ...withDefaults(value, { name: '', expression: '', overwrite: true, keepNull: true, failOnWarning: false }),
      computeOn: asSet(value.computeOn ?? ['insert', 'update', 'replace']),
    })),
  };
}

/** Which of the JSON Schema and the computed values a collection has. Servers say "none" in several ways. */
export function rulesOf({ schema, computedValues }: CollectionProperties): ('schema' | 'computedValues')[] {
  return [...(schema?.rule ? ['schema' as const] : []), ...(computedValues?.length ? ['computedValues' as const] : [])];
}

/** What the definition leaves out is not compared, as a server's own options may set it. */
export function compareCollection(wanted: CollectionProperties, stored: CollectionProperties): Mismatch {
  const rules: string[] = rulesOf(wanted);
  const mutable = [
    ...differingIfStated(wanted, stored, ['waitForSync', 'cacheEnabled']),
    ...differing(validation(wanted), validation(stored)).filter((name) => rules.includes(name)),
  ];
  const immutable = [
    ...((wanted.type ?? 'document') === stored.type ? [] : ['type']),
    ...differingIfStated(wanted, stored, ['keyOptions']),
  ];
  // A single server ignores sharding; a collection that follows another, as all do in a OneShard database, takes its.
  if (stored.shardKeys) {
    immutable.push(...differingIfStated(wanted, stored, ['shardKeys']));
    if (wanted.distributeShardsLike && !stored.distributeShardsLike) immutable.push('distributeShardsLike');
    if (!stored.distributeShardsLike && !isSatellite(wanted, stored)) {
      immutable.push(...differingIfStated(wanted, stored, ['numberOfShards', 'shardingStrategy']));
      mutable.push(...differingIfStated(wanted, stored, ['replicationFactor', 'writeConcern']));
    } else if (
      !stored.distributeShardsLike &&
      wanted.replicationFactor &&
      isSatellite(wanted) !== isSatellite(stored)
    ) {
      immutable.push('replicationFactor');
    }
  }
  return { mutable, immutable };
}

function isSatellite(...sides: CollectionProperties[]): boolean {
  return sides.some(({ replicationFactor }) => replicationFactor === 'satellite' || replicationFactor === 0);
}
