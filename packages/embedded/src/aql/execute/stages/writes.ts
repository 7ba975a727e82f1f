import { ArangoError, ErrorNum } from '../../../errors';
import { insertDocument, removeDocument, replaceDocument, updateDocument } from '../../../storage';
import type { Collection, OverwriteMode, WriteOptions, WriteResult } from '../../../storage';
import { getAttribute, isObject, toBool, typeName, type Value } from '../../../values';
import { collectionName } from '../../check/bind';
import { optionsOf, warnOfOption } from '../../check/options';
import type { Plan, Step } from '../../plan/plan';
import type { UpsertStatement, WriteStatement } from '../../syntax/ast';
import type { Row } from '../compiler';
import type { QueryContext } from '../context';
import { eachRow, type Stage } from '../stage';

type Write = WriteStatement | UpsertStatement;

/** A server handles no JSON that is nested deeper. */
const MAX_DOCUMENT_DEPTH = 200;
const OVERWRITE_MODES: readonly OverwriteMode[] = ['conflict', 'ignore', 'update', 'replace'];
const NODE_TYPES = { INSERT: 'InsertNode', UPDATE: 'UpdateNode', REPLACE: 'ReplaceNode', REMOVE: 'RemoveNode' };
const CHANGES = { UPDATE: updateDocument, REPLACE: replaceDocument };

/** One statement's writes to its collection, under its options. */
class Writer {
  readonly ignoresErrors: boolean;
  readonly #context: QueryContext;
  readonly #collection: Collection;
  readonly #options: WriteOptions;
  readonly #checksRevisions: boolean;

  constructor(statement: Write, context: QueryContext) {
    const written = optionsOf(statement);
    const flag = (name: string, fallback: boolean): boolean => toBool(getAttribute(written, name) ?? fallback);
    const mode = getAttribute(written, 'overwriteMode');
    const overwriteMode = OVERWRITE_MODES.find((known) => known === mode);
    if (mode !== null && !overwriteMode) warnOfOption(statement.operation, 'overwriteMode', context);
    const versionAttribute = getAttribute(written, 'versionAttribute');

    this.#context = context;
    this.#collection = context.database.collection(collectionName(statement.collection));
    this.ignoresErrors = flag('ignoreErrors', false);
    this.#checksRevisions = !flag('ignoreRevs', true);
    this.#options = {
      overwriteMode: overwriteMode ?? (flag('overwrite', false) ? 'replace' : 'conflict'),
      keepNull: flag('keepNull', true),
      mergeObjects: flag('mergeObjects', true),
      skipDocumentValidation: flag('skipDocumentValidation', false),
      versionAttribute: typeof versionAttribute === 'string' ? versionAttribute : undefined,
    };
  }

  insert(document: Value): WriteResult {
    const options = this.#options.overwriteMode === 'conflict' ? this.#options : this.#optionsFor(document);
    return insertDocument(this.#context.transaction, this.#collection, document, options);
  }

  /** @param revisionHolder The object whose `_rev` is checked, if revisions are. */
  change(operation: keyof typeof CHANGES, target: Value, document: Value, revisionHolder = target): WriteResult {
    const options = this.#optionsFor(revisionHolder);
    return CHANGES[operation](this.#context.transaction, this.#collection, keyOf(target), document, options);
  }

  remove(target: Value): WriteResult {
    return removeDocument(this.#context.transaction, this.#collection, keyOf(target), this.#optionsFor(target));
  }

  #optionsFor(revisionHolder: Value): WriteOptions {
    const revision = this.#checksRevisions ? getAttribute(revisionHolder, '_rev') : null;
    if (revision === null) return this.#options;
    if (typeof revision === 'string') return { ...this.#options, expectedRevision: revision };
    throw new ArangoError(ErrorNum.DOCUMENT_REV_BAD, `expected _rev as string, but got ${typeName(revision)}`);
  }
}

function keyOf(target: Value): string {
  const key = isObject(target) ? getAttribute(target, '_key') : target;
  if (typeof key === 'string') return key;
  if (isObject(target)) throw new ArangoError(ErrorNum.DOCUMENT_KEY_MISSING, 'missing document key');
  const message = `invalid document type: expected object or string, but got ${typeName(target)}`;
  throw new ArangoError(ErrorNum.DOCUMENT_TYPE_INVALID, message);
}

/** The values that the write takes from the row. An error in these is not one that `ignoreErrors` covers. */
function compileInputs(statement: Write, { compiler }: Plan): (row: Row) => [Value, Value] {
  if (statement.kind === 'upsert') {
    const [insert, change] = [compiler.compile(statement.insert), compiler.compile(statement.change)];
    return (row) => [insert(row), change(row)];
  }
  const key = statement.key && compiler.compile(statement.key);
  const document = compiler.compile(statement.document);
  return (row) => {
    const value = document(row);
    return [key ? key(row) : value, value];
  };
}

function write(statement: Write, writer: Writer, [first, second]: [Value, Value], row: Row): WriteResult {
  if (statement.kind === 'upsert') {
    const found = row[statement.oldVariable.slot] ?? null;
    return found === null ? writer.insert(first) : writer.change(statement.operation, found, second, second);
  }
  if (statement.operation === 'INSERT') return writer.insert(first);
  if (statement.operation === 'REMOVE') return writer.remove(first);
  if (!statement.key && !isObject(second))
    throw new ArangoError(ErrorNum.DOCUMENT_TYPE_INVALID, 'invalid document type');
  return writer.change(statement.operation, first, second);
}

/** A server's name for the plan node of a write. */
export function writeNodeType(statement: Write): string {
  return statement.kind === 'upsert' ? 'UpsertNode' : NODE_TYPES[statement.operation];
}

export function writeStage({ id, statement }: Step<Write>, plan: Plan): Stage {
  const { context } = plan.compiler;
  const { oldVariable, newVariable } = statement;
  const writer = new Writer(statement, context);
  const inputs = compileInputs(statement, plan);
  const setsOld = statement.kind === 'write';
  // A server learns which rows failed only if it asks for OLD or NEW, and otherwise hands them all on.
  const keepsFailedRows = !plan.used.has(newVariable) && !(setsOld && plan.used.has(oldVariable));

  return eachRow(context.pacer, (row) => {
    const values = inputs(row);
    for (const value of values) context.memory.admit(value, MAX_DOCUMENT_DEPTH);
    try {
      const result = write(statement, writer, values, row);
      if (setsOld) row[oldVariable.slot] = result.old;
      row[newVariable.slot] = result.new;
      context.stats.writesExecuted++;
      return true;
    } catch (error) {
      if (!isAboutDocument(error)) throw error;
      if (!writer.ignoresErrors) {
        throw new ArangoError(error.errorNum, `${error.message} [node #${id}: ${writeNodeType(statement)}]`);
      }
      context.stats.writesIgnored++;
      return keepsFailedRows && !isUnusableTarget(error);
    }
  });
}

/** As opposed to an error of the transaction, such as a missing right. */
function isAboutDocument(error: unknown): error is ArangoError {
  if (!(error instanceof ArangoError)) return false;
  return error.errorNum === ErrorNum.VALIDATION_FAILED || Math.floor(error.errorNum / 100) === 12;
}

function isUnusableTarget({ errorNum }: ArangoError): boolean {
  return errorNum === ErrorNum.DOCUMENT_KEY_MISSING || errorNum === ErrorNum.DOCUMENT_TYPE_INVALID;
}
