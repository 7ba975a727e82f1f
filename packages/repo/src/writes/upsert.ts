import { applyFields, type ChangesetState } from 'arango-ecto/changeset';
import { loadDocument } from 'arango-ecto/schema';
import { argumentError } from '../errors';
import type { Budget } from '../session/budget';
import type { Session } from '../session/session';
import { insertRows } from './bulk/insert-rows';
import { type ConflictRule, generatedAttributes } from './conflicts';
import { issueFor, Refusal } from './constraints';
import { runWrite } from './run-write';
import { endIssues, newValues, relationToWrite, writtenInstance } from './values';

/** Inserts one document under a rule for conflicts, and gives the document that is stored afterwards. */
export async function upsert(
  session: Session,
  state: ChangesetState,
  rule: ConflictRule,
  budget: Budget,
): Promise<object> {
  const { schema } = state;
  const name = relationToWrite(state);
  if (name) {
    throw argumentError(
      'repo.insert',
      `onConflict cannot be combined with a change of ${schema.name}.${name}, as the stored document's entries are ` +
        'not loaded. Insert the document first, then use repo.link or putGraph, in one transaction.',
    );
  }
  const document = newValues(state, new Date());
  const issues = endIssues(schema, document, true);
  if (issues.length > 0) throw new Refusal(issues);
  const row = { document, keep: generatedAttributes(schema, applyFields(state)) };
  const { collection } = schema;
  const footprint = { classes: [schema.class], write: [collection], writeIfPresent: [], needsTransaction: false };
  const outcome = await runWrite(session, footprint, budget, async (writer) => {
    return (await insertRows(writer, { schema, rule, returning: 'all', rowsFailAlone: false }, [row]))[0]!;
  });
  if (outcome.is === 'failed') {
    const hint = 'onConflict answers only for the index that conflictTarget names, which is `id` by default.';
    throw new Refusal([issueFor({ collection, schema, sources: [{ state, keys: [] }] }, outcome.error, hint)]);
  }
  return outcome.is === 'skipped'
    ? loadDocument(schema, outcome.stored!)
    : writtenInstance(state, outcome.stored, true);
}
