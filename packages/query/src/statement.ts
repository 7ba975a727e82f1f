import type { Class, IndexInfo, SchemaInfo } from 'arango-ecto/schema';

/** AQL that is ready to send, with what a repo must know to run it. */
export interface Statement {
  query: string;
  bindVars: Record<string, unknown>;
  readOnly: boolean;
  /** The schemas, views and graphs that it uses. */
  classes: readonly Class[];
  /** The bind parameters that hold values of `redact` fields. */
  secrets?: readonly string[];
  /** The vector indexes that it cannot run without. */
  vectorIndexes?: readonly { schema: SchemaInfo; index: IndexInfo }[];
}
