import type { DriverError } from './driver-error';

export interface UniqueViolation {
  /** `primary` for a key that is taken. */
  index: string;
  /** Attribute paths, as they are stored. */
  fields: string[];
  /** The `_key` of the document that holds the value, if the server tells. */
  key: string | undefined;
}

/** The index that a `unique_violation` names. A `write_conflict` from a race on a unique value names one too. */
export function readUniqueViolation({ serverMessage = '' }: DriverError): UniqueViolation | undefined {
  // AQL and clusters wrap the text on both sides.
  const pattern = /in index (.+?) of type \S+ over '(.*?)'(?:; conflicting key: (\S+)|(?= [[(])|$)/s;
  const [, index, fields, key] = pattern.exec(serverMessage) ?? [];
  return index === undefined || fields === undefined ? undefined : { index, fields: fields.split(', '), key };
}
