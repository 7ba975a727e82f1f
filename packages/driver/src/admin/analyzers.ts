import type { CallOptions } from '../connection/api-request';
import type { Channel } from '../connection/channel';
import { segment, withParams } from '../connection/paths';
import { requireRecord, requireText } from '../errors/arguments';
import { AdminApi, type DropOptions } from './admin-api';

export interface AnalyzerDefinition {
  /** Such as `text`, `norm`, `ngram` or `pipeline`. */
  type: string;
  properties?: object;
  features?: readonly ('frequency' | 'norm' | 'position' | 'offset')[];
}

export interface AnalyzerInfo extends Required<AnalyzerDefinition> {
  /** `database::name`, or the bare name of a built-in analyzer. */
  name: string;
}

function pathOf(name: string): string {
  return `/_api/analyzer/${segment(name, 'The name of an analyzer')}`;
}

/** The analyzers that a database can use. */
export class Analyzers {
  readonly #api: AdminApi;

  /** @internal */
  constructor(channel: Channel) {
    this.#api = new AdminApi(channel);
  }

  /** The built-in ones, the database's own, and those of `_system`. */
  async list(options?: CallOptions): Promise<AnalyzerInfo[]> {
    return (await this.#api.read<{ result: AnalyzerInfo[] }>('/_api/analyzer', options)).result;
  }

  async get(name: string, options?: CallOptions): Promise<AnalyzerInfo | null> {
    return this.#api.find(pathOf(name), options);
  }

  async exists(name: string, options?: CallOptions): Promise<boolean> {
    return (await this.get(name, options)) !== null;
  }

  /** Creates the analyzer, unless an equal one exists. One that differs is an error, as analyzers cannot change. */
  async create(name: string, definition: AnalyzerDefinition, options?: CallOptions): Promise<AnalyzerInfo> {
    requireRecord(definition, 'The definition of an analyzer');
    const body = { ...definition, name: requireText(name, 'The name of an analyzer') };
    return this.#api.write('POST', '/_api/analyzer', body, options);
  }

  /** An analyzer that is in use is dropped only with `force`. */
  async drop(name: string, options: DropOptions & { force?: boolean } = {}): Promise<boolean> {
    return this.#api.drop(withParams(pathOf(name), { force: options.force }), options);
  }
}
