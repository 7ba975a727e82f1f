// From the server's refusals to errors on changesets, in the names that the classes use.
import { type ChangesetIssue, type ChangesetState, createIssue, issueUnder, type Keys } from 'arango-ecto/changeset';
import { DriverError } from 'arango-ecto/driver';
import { readUniqueViolation } from 'arango-ecto/driver/internal';
import { embeddedSchema, type SchemaInfo } from 'arango-ecto/schema';
import { ConstraintError, RepoError } from '../errors';

/** The errors with which a server refuses a key that the collection's generator does not allow. */
export const KEY_REFUSALS: readonly unknown[] = [1221, 1222, 1466];

/** Unwinds a write whose failure belongs in its changeset. */
export class Refusal extends RepoError {
  readonly issues: readonly ChangesetIssue[];

  constructor(issues: readonly ChangesetIssue[]) {
    super('write_refused', `A changeset was refused: ${issues[0]?.path} ${issues[0]?.message}.`);
    this.issues = issues;
  }
}

export function staleError(action: 'update' | 'delete', id: string, isGone: boolean): RepoError {
  return new RepoError(
    'stale_entry',
    `Cannot ${action} ${id}: it has ${isGone ? 'been deleted' : 'changed'} since it was loaded. ` +
      'Load it again, or pass staleErrorField to get this as an error on the changeset.',
  );
}

const withoutExpansions = (path: string): string => path.replaceAll('[*]', '');

function fieldPathOf(root: SchemaInfo | undefined, storedPath: string): string {
  let schema = root;
  const names = withoutExpansions(storedPath)
    .split('.')
    .map((attribute) => {
      const field = schema?.fieldList.find(({ source, virtual }) => source === attribute && !virtual);
      schema = field && embeddedSchema(field.type);
      return field?.name ?? attribute;
    });
  return names.join('.');
}

interface Violation {
  readonly index: string | undefined;
  readonly fields: readonly string[];
}

function violationOf(schema: SchemaInfo | undefined, error: DriverError): Violation {
  const { index, fields = [] } = readUniqueViolation(error) ?? {};
  // The server does not quote the attributes, so one whose name has a comma cannot be read back from its text.
  const declared = schema?.indexes.find(({ name }) => name === index)?.fields.map(withoutExpansions);
  return { index, fields: declared ?? fields.map((path) => fieldPathOf(schema, path)) };
}

export function sameFields(a: readonly string[], b: readonly string[]): boolean {
  const names = new Set(a.map(withoutExpansions));
  return names.size === b.length && b.every((path) => names.has(withoutExpansions(path)));
}

/** The issue of the matching `uniqueConstraint`, in the changeset itself or in one of its embeds. */
function declaredIssue(state: ChangesetState, violation: Violation, prefix = ''): ChangesetIssue | undefined {
  const own = state.constraints.find(({ name, fields }) =>
    name === undefined
      ? sameFields(
          fields.map((field) => prefix + field),
          violation.fields,
        )
      : name === violation.index,
  );
  if (own) return own.issue;
  for (const [name, children] of state.embeds) {
    const issue = children[0] && declaredIssue(children[0], violation, `${prefix}${name}.`);
    if (!issue) continue;
    if (!state.schema.field(name).type.item) return issueUnder([name], issue);
    // The server does not say which element of a list holds the value.
    return children.length === 1
      ? issueUnder([name, 0], issue)
      : createIssue([name], issue.rule, issue.template, issue.params);
  }
  return undefined;
}

/** The issue that a changeset declares for this failure, if it is a unique violation. */
export function declaredViolation(state: ChangesetState, error: DriverError): ChangesetIssue | undefined {
  return error.code === 'unique_violation' ? declaredIssue(state, violationOf(state.schema, error)) : undefined;
}

/** A `ConstraintError` for a unique or schema violation, and any other error as it is. */
export function constraintError(
  collection: string,
  schema: SchemaInfo | undefined,
  error: unknown,
  { position, advice = '' }: { position?: number; advice?: string } = {},
): unknown {
  if (!(error instanceof DriverError)) return error;
  const subject = `Cannot write ${position === undefined ? '' : `row ${position} `}to ${collection}`;
  const where = position === undefined ? { collection } : { collection, position };
  if (error.code === 'schema_violation') {
    const message = `${subject}: the collection's schema refuses the document (${error.serverMessage}).`;
    return new ConstraintError(error.code, message, { ...where, fields: [] }, error);
  }
  if (error.code !== 'unique_violation') return error;
  const { index, fields } = violationOf(schema, error);
  const what = index ? `${fields.join(' and ')} (the unique index ${index})` : 'value in a unique index';
  const message = `${subject}: another document has the same ${what}. ${advice}`.trimEnd();
  return new ConstraintError(error.code, message, { ...where, fields, index }, error);
}

/** For a write by query, which has no changeset. */
export function explainConstraint(schema: SchemaInfo, error: unknown): unknown {
  return constraintError(schema.collection, schema, error, { advice: 'Narrow the query, or write distinct values.' });
}

/** One document of a write, with the changesets that asked for it and where they are. */
export interface Blamed {
  readonly collection: string;
  readonly schema: SchemaInfo | undefined;
  readonly sources: readonly { readonly state: ChangesetState | undefined; readonly keys: Keys }[];
}

/** The changeset's error for a document that the server refused. Throws if the failure is not the data's fault. */
export function issueFor({ collection, schema, sources }: Blamed, error: DriverError, hint = ''): ChangesetIssue {
  const { keys } = sources[0]!;
  if (error.code === 'schema_violation') {
    return createIssue(keys, 'schema', '%{message}', { message: error.serverMessage ?? 'is invalid' });
  }
  if (KEY_REFUSALS.includes(error.errorNum)) {
    return createIssue([...keys, 'id'], 'key', "is not allowed by the collection's key generator");
  }
  if (error.code !== 'unique_violation') throw error;
  const violation = violationOf(schema, error);
  for (const source of sources) {
    const issue = source.state && declaredViolation(source.state, error);
    if (issue) return issueUnder(source.keys, issue);
  }
  const fields = violation.fields.map((field) => `'${field}'`).join(', ');
  const call = `uniqueConstraint(${violation.fields.length === 1 ? fields : `[${fields}]`})`;
  const changeset = keys.length === 0 ? 'the changeset' : `the changeset at ${keys.join('.')}`;
  throw constraintError(collection, schema, error, {
    advice: `Add ${call} to ${changeset} to get this as its error. ${hint}`,
  });
}
