import { option, type Database } from '../../storage';
import type { ValueObject } from '../../values';
import type { RunningQuery } from './running-query';

const DEFAULT_PROPERTIES = {
  enabled: true,
  trackSlowQueries: true,
  trackBindVars: true,
  maxSlowQueries: 64,
  slowQueryThreshold: 10,
  slowStreamingQueryThreshold: 10,
  maxQueryStringLength: 4096,
};

type Properties = typeof DEFAULT_PROPERTIES;

interface Ledger {
  properties: Properties;
  slow: ValueObject[];
  readonly running: Set<RunningQuery>;
}

function secondsSinceStart(query: RunningQuery): number {
  return (Date.now() - query.startedAt.getTime()) / 1000;
}

function describe(query: RunningQuery, { trackBindVars, maxQueryStringLength }: Properties): ValueObject {
  const { text, bindVars, settings } = query.spec;
  const { warnings, stats } = query.extra() as { warnings: ValueObject[]; stats: ValueObject };
  return {
    id: query.id,
    database: query.database.name,
    user: query.userName ?? '',
    query: text.length > maxQueryStringLength ? `${text.slice(0, maxQueryStringLength)}...` : text,
    bindVars: trackBindVars ? bindVars : {},
    started: query.startedAt.toISOString().replace(/\.\d+/, ''),
    runTime: secondsSinceStart(query),
    peakMemoryUsage: stats.peakMemoryUsage ?? 0,
    state: 'executing',
    stream: settings.stream === true,
    modificationQuery: query.writes,
    warnings: warnings.length,
  };
}

/** The running and the slow queries of each database. */
export class QueryTracker {
  readonly #ledgers = new WeakMap<Database, Ledger>();

  /** Returns the function to call when the query has ended, with 0 or its error number. */
  track(query: RunningQuery): (exitCode: number) => void {
    const ledger = this.#ledger(query.database);
    ledger.running.add(query);
    return (exitCode) => {
      ledger.running.delete(query);
      const { properties } = ledger;
      const threshold = properties[query.spec.settings.stream ? 'slowStreamingQueryThreshold' : 'slowQueryThreshold'];
      if (!properties.enabled || !properties.trackSlowQueries || secondsSinceStart(query) < threshold) return;
      ledger.slow.push({ ...describe(query, properties), state: 'finished', exitCode });
      ledger.slow.splice(0, ledger.slow.length - properties.maxSlowQueries);
    };
  }

  running(database: Database): RunningQuery[] {
    return [...this.#ledger(database).running];
  }

  current(database: Database): ValueObject[] {
    const { properties } = this.#ledger(database);
    return properties.enabled ? this.running(database).map((query) => describe(query, properties)) : [];
  }

  slow(database: Database): ValueObject[] {
    return this.#ledger(database).slow;
  }

  clearSlow(database: Database): void {
    this.#ledger(database).slow = [];
  }

  /** Sets the properties that are given, and returns all. */
  configure(database: Database, changes: ValueObject = {}): Properties {
    const ledger = this.#ledger(database);
    const entries = Object.entries(ledger.properties).map(([name, value]) => [
      name,
      option(changes, name, typeof value as 'boolean' | 'number') ?? value,
    ]);
    ledger.properties = Object.fromEntries(entries);
    return ledger.properties;
  }

  #ledger(database: Database): Ledger {
    const ledger = this.#ledgers.get(database) ?? { properties: DEFAULT_PROPERTIES, slow: [], running: new Set() };
    this.#ledgers.set(database, ledger);
    return ledger;
  }
}
