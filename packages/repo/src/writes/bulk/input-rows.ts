// The forms in which `insertAll` takes a row, and the errors that name one by its position.
import {
  applyFields,
  Changeset,
  type ChangesetState,
  InvalidChangesetError,
  isChangeset,
  isStored,
  isValid,
  needsPrepare,
  stateOf,
  withIssues,
} from 'arango-ecto/changeset';
import type { DriverError } from 'arango-ecto/driver';
import type { ArangoEctoError } from 'arango-ecto/errors';
import { abandonPromise } from 'arango-ecto/errors';
import { dumpDocument, isPlainObject, readOwn, SchemaError, type SchemaInfo } from 'arango-ecto/schema';
import { type ConflictRule, generatedAttributes } from '../conflicts';
import { constraintError, declaredViolation } from '../constraints';
import { endIssues, relationToWrite } from '../values';
import type { Row } from './insert-rows';

/** What an error needs to know of a row. */
export interface RowOrigin {
  readonly position: number;
  /** Kept only for its `uniqueConstraint`s. */
  readonly state: ChangesetState | undefined;
}

export type InputRow = Row & RowOrigin;

const ADVICE = 'Remove the duplicate, or say what to do about it with onConflict and conflictTarget.';

const unfit = (problem: string): SchemaError => new SchemaError('invalid_value', problem);

function invalidRow(position: number, state: ChangesetState): InvalidChangesetError {
  return Object.assign(new InvalidChangesetError(`insert row ${position},`, new Changeset<object>(state)), {
    position,
  });
}

function valuesOfChangeset(state: ChangesetState): object {
  const relation = relationToWrite(state);
  if (relation) throw unfit(`${state.schema.name}.${relation} is a relation, which only repo.insert writes.`);
  if (needsPrepare(state)) throw unfit('The changeset has prepareChanges, which only repo.insert runs.');
  return applyFields(state);
}

/** Undefined for plain values and for an instance that has nothing but fields, which need no changeset. */
function stateOfRow(schema: SchemaInfo, given: unknown): ChangesetState | undefined {
  if (isPlainObject(given)) return undefined;
  if (abandonPromise(given)) throw unfit('It is a promise. Await it first.');
  const data = isChangeset(given) ? given.data : given;
  if (!(data instanceof schema.class))
    throw unfit(`It must be plain values, an instance of ${schema.name} or its changeset.`);
  const hasRelations = !isStored(data) && [...schema.relations.keys()].some((name) => readOwn(data, name) != null);
  return data !== given || hasRelations ? stateOf(given as object) : undefined;
}

/** A row that is ready to send, or what is wrong with it. */
export function readRow(
  { schema, rule }: { schema: SchemaInfo; rule: ConflictRule | undefined },
  given: object,
  position: number,
  now: Date,
): InputRow | ArangoEctoError {
  try {
    const state = stateOfRow(schema, given);
    if (state && !isValid(state)) return invalidRow(position, state);
    const values = state ? valuesOfChangeset(state) : given;
    const document = dumpDocument(schema, values, now);
    const issue = schema.kind === 'edge' ? endIssues(schema, document, true)[0] : undefined;
    if (issue) throw unfit(`Cannot store ${schema.name}.${issue.path}: it ${issue.message}.`);
    const keep = rule?.action === 'replace' ? generatedAttributes(schema, values) : undefined;
    return {
      document,
      keep,
      position,
      state: state && state.constraints.length + state.embeds.size > 0 ? state : undefined,
    };
  } catch (error) {
    if (!(error instanceof SchemaError) || error.code !== 'invalid_value') throw error;
    return Object.assign(unfit(`Row ${position}: ${error.message}`), { position });
  }
}

/** The error for a row that the server refused. */
export function refusalOf(schema: SchemaInfo, { position, state }: RowOrigin, error: DriverError): ArangoEctoError {
  const issue = state && declaredViolation(state, error);
  if (issue) return invalidRow(position, withIssues(state, [issue]));
  return constraintError(schema.collection, schema, error, { position, advice: ADVICE }) as ArangoEctoError;
}
