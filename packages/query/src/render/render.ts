import type { Aql, Step } from '../plan/aql';
import { renderBare } from './expressions';
import { renderSteps } from './steps';
import { Writer } from './writer';

export interface Rendered extends Pick<Writer, 'bindVars' | 'secrets' | 'placeholders'> {
  query: string;
}

const OWN_WITH = /^\s*WITH\s/i;

/** Spells a plan as AQL. `raw` is a user's own statement, which comes after the steps. */
export function render(steps: readonly Step[], vertexCollections?: ReadonlySet<string>, raw?: Aql): Rendered {
  const writer = new Writer();
  const declared = vertexCollections?.size
    ? [...vertexCollections].map((name) => writer.collection(name)).join(', ')
    : '';
  let query = renderSteps(steps, writer);
  if (raw) query += (query && '\n') + renderBare(raw, writer);
  // A query has one WITH, at its very start.
  if (declared)
    query = OWN_WITH.test(query) ? query.replace(OWN_WITH, `WITH ${declared}, `) : `WITH ${declared}\n${query}`;
  return { query, bindVars: writer.bindVars, secrets: writer.secrets, placeholders: writer.placeholders };
}
