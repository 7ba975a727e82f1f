import { badParameter } from '../errors';
import type { Document, WriteOptions, WriteResult } from '../storage';
import { OVERWRITE_MODES } from '../storage/transaction/writes';
import type { ValueObject } from '../values';
import { identityOf } from './revisions';
import type { Request } from './route';

/** The options of a write, from the query string. */
export function writeOptionsOf(request: Request): WriteOptions {
  const mode = request.query('overwriteMode') || (request.flag('overwrite') ? 'replace' : 'conflict');
  const overwriteMode = OVERWRITE_MODES.find((known) => known === mode);
  if (!overwriteMode) throw badParameter(`overwriteMode must be one of ${OVERWRITE_MODES.join(', ')}`);
  return {
    overwriteMode,
    keepNull: request.flag('keepNull', true),
    mergeObjects: request.flag('mergeObjects', true),
    versionAttribute: request.query('versionAttribute'),
    skipDocumentValidation: request.flag('skipDocumentValidation'),
  };
}

/** The document as the write left it, or as it was before a removal. */
export function subjectOf(result: WriteResult): Document {
  return (result.new ?? result.old) as Document;
}

/** `_id`, `_key` and `_rev`, and `_oldRev` where one version took the place of another. */
export function summaryOf(result: WriteResult): ValueObject {
  return { ...identityOf(subjectOf(result)), ...(result.old && result.new && { _oldRev: result.old._rev }) };
}

/** `old` and `new`, as far as the request asks for them. */
export function versionsOf(request: Request, result: WriteResult): ValueObject {
  return {
    ...(result.old && request.flag('returnOld') && { old: result.old }),
    ...(result.new && request.flag('returnNew') && { new: result.new }),
  };
}
