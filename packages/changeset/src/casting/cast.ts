import {
  type Codec,
  defaultOf,
  embeddedSchema,
  type FieldInfo,
  Invalid,
  readOwn,
  type SchemaInfo,
} from 'arango-ecto/schema';
import { argumentError, checkOptions } from '../errors';
import { isChange, writableField } from '../model/changes';
import { type ChangesetIssue, createIssue } from '../model/issues';
import { type ChangesetState, isStored, type Params } from '../model/state';
import { cameFromForm, joinParams } from './forms';
import { isBlank, readIndexed, readParams } from './params';

export interface CastOptions {
  /** The strings that stand for no value. By default the empty one and those of white space alone. */
  emptyValues?: readonly string[];
  /** Record a value as a change even if the data has it already. */
  forceChanges?: boolean;
}

type IsEmpty = (value: unknown) => boolean;

const FIXED_KEY = new Invalid('cannot be changed');

const takesList = (type: Codec): boolean => type.kind === 'array' || type.kind === 'vector';

/** One param. Of a name that a form repeats the last value counts, as a checkbox follows its hidden input. */
export function singleParam(params: Params, name: string): unknown {
  const value = readOwn(params, name);
  return Array.isArray(value) && cameFromForm(params) ? value.at(-1) : value;
}

function castValue(schema: SchemaInfo, field: FieldInfo, params: Params, isEmpty: IsEmpty): unknown {
  const { name, type } = field;
  const param = takesList(type) || type.kind === 'json' ? readOwn(params, name) : singleParam(params, name);
  if (param === undefined || param === null) return param;
  if (isEmpty(param)) return defaultOf(field, new schema.class());
  if (!takesList(type)) return type.cast(param);
  const members = typeof param === 'string' && cameFromForm(params) ? [param] : readIndexed(param)?.values();
  return type.cast(members ? [...members].filter((member) => !isEmpty(member)) : param);
}

/** The error lies on the field, or on the key inside an object. A position in a list goes into the parameters. */
export function faultIssue(field: FieldInfo, rule: string, { message, params, path }: Invalid): ChangesetIssue {
  // The keys inside a value are part of it.
  if (field.redact) return createIssue([field.name], rule, message, { type: field.type.name, ...params });
  const listAt = path.findIndex((key) => typeof key === 'number');
  const keys = [field.name, ...(listAt < 0 ? path : path.slice(0, listAt))];
  return createIssue(keys, rule, message, { type: field.type.name, ...params, ...(listAt >= 0 && { at: path }) });
}

function permittedFields(state: ChangesetState, permitted: readonly string[]): FieldInfo[] {
  const call = `cast on ${state.schema.name}`;
  if (!Array.isArray(permitted)) throw argumentError(call, "list the permitted fields, as in ['name', 'email'].");
  return [...new Set(permitted)].map((name) => {
    const field = writableField(state, name, 'cast');
    if (embeddedSchema(field.type)) throw argumentError(call, `${name} is an embed. Use castEmbed('${name}').`);
    return field;
  });
}

export function castParams(
  state: ChangesetState,
  given: unknown,
  permitted: readonly string[],
  options: CastOptions,
): ChangesetState {
  const call = `cast on ${state.schema.name}`;
  checkOptions(call, options, ['emptyValues', 'forceChanges']);
  const fields = permittedFields(state, permitted);
  const params = readParams(given, call);
  if (params instanceof Invalid) {
    const refusal = createIssue([], 'params', params.message, params.params);
    return { ...state, params: state.params ?? {}, issues: [...state.issues, refusal] };
  }
  const { emptyValues, forceChanges } = options;
  const isEmpty: IsEmpty = emptyValues ? (value) => emptyValues.includes(value as string) : isBlank;
  const changes = new Map(state.changes);
  const issues = [...state.issues];
  for (const field of fields) {
    const value = castValue(state.schema, field, params, isEmpty);
    if (value === undefined) continue;
    if (value instanceof Invalid) issues.push(faultIssue(field, 'cast', value));
    else if (field.name === 'id' && isStored(state.data)) {
      if (isChange(state, field, value)) issues.push(faultIssue(field, 'cast', FIXED_KEY));
    } else if (forceChanges || isChange(state, field, value)) changes.set(field.name, value);
    else changes.delete(field.name);
  }
  return { ...state, params: joinParams(state.params, params), changes, issues };
}
