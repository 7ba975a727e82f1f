// The conditions of a search on one field. The server compares most values with tokens as they are, so text that an
// analyzer has changed in the index is put through the same analyzer here.
import type { ExprNode, OperationNode, Operator } from '../../tree/nodes';
import { describeNode } from '../../tree/walk';
import {
  allOf,
  anyOf,
  type Aql,
  binary,
  bind,
  call,
  hasRows,
  isNotNull,
  isNull,
  literal,
  not,
  TRUE,
  ZERO,
} from '../aql';
import { planComparand, planExpr } from '../expressions';
import { planComparands } from '../operators/comparisons';
import { POINT, SHAPE } from '../operators/geo';
import { numberOption } from '../operators/scores';
import { PATTERNS } from '../operators/text';
import { FLOAT, isSecret, kindOf, labelOf, requireOrdered, withoutChoices } from '../typing';
import { bindText, isGiven } from '../values';
import { type Indexed, invalidSearch, type Need, onField, type SearchContext } from './fields';
import { isIdentity, NEEDS, splitsWords } from './needs';

type Planner = (node: OperationNode, context: SearchContext) => Aql;
type Builder = (field: Indexed, node: OperationNode, context: SearchContext) => Aql;

const RANGES = { lt: '<', lte: '<=', gt: '>', gte: '>=' } as const;

const using =
  (need: Need, build: Builder): Planner =>
  (node, context) =>
    onField(node.operands[0]!, need, context, (field) => build(field, node, context));

const negated =
  (planner: Planner): Planner =>
  (node, context) =>
    not(planner(node, context));

const tokens = (text: Aql, { analyzer }: Indexed): Aql => call('TOKENS', text, literal(analyzer.name));
const firstToken = (text: Aql, field: Indexed): Aql =>
  isIdentity(field.analyzer) ? text : call('NOT_NULL', call('FIRST', tokens(text, field)), text);

function value(field: Indexed, node: ExprNode, { scope }: SearchContext): Aql {
  const isCompound = ['map', 'embed', 'geo', 'array', 'vector'].includes(kindOf(field.typing) ?? '');
  const given = planComparand(node, field.typing, scope).aql;
  if (!isCompound && !(given.kind === 'bind' && typeof given.value === 'object')) return given;
  throw invalidSearch(
    `A search cannot compare ${labelOf(field.typing)} with a list or an object. Use has() or a field inside it.`,
  );
}

function text(
  field: Indexed,
  { operator, operands, options }: OperationNode,
  { scope }: SearchContext,
  change?: (text: string) => string,
): Aql {
  if (options?.ignoreCase)
    throw invalidSearch('A search has no ignoreCase. Index the field with an analyzer that folds case.');
  if (!['string', 'date', undefined].includes(kindOf(field.typing))) {
    throw invalidSearch(`${operator}() could never match ${labelOf(field.typing)}, which holds no text.`);
  }
  if (isGiven(operands[1]!)) return bindText(operands[1], field.typing, change);
  if (change) throw invalidSearch(`In a search, ${operator}() takes a plain value, not an expression.`);
  return planExpr(operands[1]!, scope).aql;
}

/** With no token at all, `ALL` would match every document. */
const hasEvery = (list: Aql, field: Indexed): Aql => allOf([hasRows(list), binary(list, 'ALL ==', field.aql)]);

const equals = using(NEEDS.exact, (field, { operands }, context) => {
  const given = value(field, operands[1]!, context);
  return isIdentity(field.analyzer) ? binary(field.aql, '==', given) : hasEvery(tokens(given, field), field);
});

function listed(field: Indexed, { operands }: OperationNode, { scope }: SearchContext): Aql {
  const list = planComparands(operands[1]!, field.typing, scope);
  return isIdentity(field.analyzer) ? list : call('FLATTEN', tokens(list, field));
}

const isAmong = using(NEEDS.exact, (field, node, context) => binary(field.aql, 'IN', listed(field, node, context)));

/** A search compares within one type, so it needs no guard against null, and `> null` would match nothing. */
const range: Planner = (node, context) => {
  const [subject, ...bounds] = node.operands;
  const compare = (of: Aql, [first, second]: Aql[]): Aql =>
    second
      ? call('IN_RANGE', of, first!, second, TRUE, TRUE)
      : binary(of, RANGES[node.operator as keyof typeof RANGES], first!);
  if (subject?.kind === 'operation' && subject.operator === 'geoDistance') {
    const point = planComparand(subject.operands[1]!, POINT, context.scope).aql;
    const metres = bounds.map((bound) => planComparand(bound, FLOAT, context.scope).aql);
    return onField(subject.operands[0]!, NEEDS.geo, context, ({ aql }) =>
      metres.length === 2
        ? call('GEO_IN_RANGE', aql, point, ...metres)
        : compare(call('GEO_DISTANCE', aql, point), metres),
    );
  }
  return onField(subject!, NEEDS.range, context, (field) => {
    requireOrdered(field.typing, 'compare the size of');
    return compare(
      field.aql,
      bounds.map((bound) =>
        firstToken(value({ ...field, typing: withoutChoices(field.typing) }, bound, context), field),
      ),
    );
  });
};

function exists({ aql, coverage }: Indexed, { operands }: OperationNode): Aql {
  if (coverage?.storesExistence !== false) return call('EXISTS', aql);
  throw invalidSearch(
    `The view cannot tell whether ${describeNode(operands[0]!)} is there. Give its link storeValues: 'id', or use where().`,
  );
}

/** A pattern cannot go through `TOKENS`, which would drop its wildcards, but it must have the tokens' case. */
function inCaseOf({ analyzer: { type, definition } }: Indexed, given: Aql): Aql {
  const folding = definition?.properties.case ?? (type === 'text' || type === 'segmentation' ? 'lower' : 'none');
  return folding === 'none' ? given : call(folding === 'upper' ? 'UPPER' : 'LOWER', given);
}

const pattern = (change?: (text: string) => string): Planner =>
  using(NEEDS.exact, (field, node, context) =>
    call('LIKE', field.aql, inCaseOf(field, text(field, node, context, change))),
  );

const geo = (name: string): Planner =>
  using(NEEDS.geo, ({ aql }, { operands }, { scope }) =>
    call(name, planComparand(operands[1]!, SHAPE, scope).aql, aql),
  );

function phraseParts(field: Indexed, node: OperationNode, context: SearchContext): Aql[] {
  const given = node.operands[1]!;
  if (given.kind !== 'value' || !Array.isArray(given.value)) return [text(field, node, context)];
  const parts: unknown[] = given.value;
  const fits = (part: unknown, at: number): boolean =>
    typeof part === 'string' ||
    (Number.isSafeInteger(part) && (part as number) >= 0 && typeof parts[at - 1] === 'string');
  if (typeof parts.at(-1) !== 'string' || !parts.every(fits)) {
    throw invalidSearch('A phrase in parts is a list of texts, with a count of words to skip between any two.');
  }
  // The server wants a count between every two parts.
  return parts.flatMap((part, at) => {
    const gap = typeof part === 'string' && typeof parts[at - 1] === 'string' ? [ZERO] : [];
    return [...gap, bind(part, isSecret(field.typing))];
  });
}

const fuzzy = using(NEEDS.words, (field, node, context) => {
  const oneWord = (word: string): string => {
    if (!splitsWords(field.analyzer) || !/\S\s+\S/.test(word)) return word;
    throw invalidSearch(
      'fuzzy() takes one word here. For several, split the text and combine them with and() or or().',
    );
  };
  const word = text(field, node, context, isGiven(node.operands[1]!) ? oneWord : undefined);
  const transpositions = node.options?.transpositions !== false;
  const settings = [
    numberOption(node, 'distance', 1, transpositions ? 3 : 4),
    literal(transpositions),
    numberOption(node, 'maxTerms', 64),
  ];
  return call('LEVENSHTEIN_MATCH', field.aql, firstToken(word, field), ...settings);
});

export const FIELD_CONDITIONS: Partial<Record<Operator, Planner>> = {
  ...{ eq: equals, has: equals, ne: negated(equals), in: isAmong, hasAny: isAmong, notIn: negated(isAmong) },
  ...{ lt: range, lte: range, gt: range, gte: range, between: range },
  ...{ like: pattern(), endsWith: pattern(PATTERNS.endsWith), contains: pattern(PATTERNS.contains) },
  ...{ geoWithin: geo('GEO_CONTAINS'), geoIntersects: geo('GEO_INTERSECTS'), fuzzy },
  hasAll: using(NEEDS.exact, (field, node, context) => binary(listed(field, node, context), 'ALL ==', field.aql)),
  fieldExists: using(NEEDS.presence, exists),
  isNotNull: using(NEEDS.presence, (field, node) => allOf([exists(field, node), isNotNull(field.aql)])),
  // Here `== null` finds only a stored null.
  isNull: using(NEEDS.presence, (field, node) => anyOf([isNull(field.aql), not(exists(field, node))])),
  startsWith: using(NEEDS.exact, (field, node, context) => {
    const prefix = text(field, node, context);
    if (isIdentity(field.analyzer)) return call('STARTS_WITH', field.aql, prefix);
    return call('STARTS_WITH', field.aql, tokens(prefix, field), call('LENGTH', tokens(prefix, field)));
  }),
  matches: using(NEEDS.words, (field, node, context) => {
    const words = tokens(text(field, node, context), field);
    return node.options?.all ? hasEvery(words, field) : binary(field.aql, 'IN', words);
  }),
  phrase: using(NEEDS.phrase, (field, node, context) =>
    call('PHRASE', field.aql, ...phraseParts(field, node, context), literal(field.analyzer.name)),
  ),
  ngram: using(NEEDS.ngram, (field, node, context) =>
    call(
      'NGRAM_MATCH',
      field.aql,
      text(field, node, context),
      numberOption(node, 'threshold', 0.7, 1),
      literal(field.analyzer.name),
    ),
  ),
};
