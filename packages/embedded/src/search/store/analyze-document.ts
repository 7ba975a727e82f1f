import { ArangoError } from '../../errors';
import { cellOf } from '../../geo/cells';
import { isObject, type Value, type ValueObject } from '../../values';
import type { Analyzer, Token, Tokenizer } from '../analyzers/analyzer';
import { Kind, uncutKind, type FieldIdentity, type Occurrence } from './field';
import type { FieldRule } from './field-rule';
import { walkDocument, type Place } from './walk-document';

export interface LocatedOccurrence extends Occurrence {
  /** For text: the token, and the string that it came from. */
  readonly origin?: { readonly token: Token; readonly text: string; readonly location: string };
}

export interface AnalyzedField extends FieldIdentity {
  readonly occurrences: LocatedOccurrence[];
}

export interface AnalyzedDocument {
  readonly fields: readonly AnalyzedField[];
  /** The objects in arrays that are indexed as documents of their own. */
  readonly nested: readonly { readonly place: Place; readonly objects: readonly ValueObject[] }[];
}

/** The kind of field and the term under which a value other than a string is indexed. */
export function scalarTerm(value: number | boolean | null): { kind: string; term: number } {
  if (value === null) return { kind: Kind.null, term: 0 };
  return { kind: typeof value === 'number' ? Kind.number : Kind.bool, term: Number(value) };
}

/** A server, too, passes over a value on which an analyzer fails: the write has long been committed. */
function tokensOf(tokenizer: Tokenizer, text: string): Token[] {
  try {
    return tokenizer.tokenize(text);
  } catch (error) {
    if (error instanceof ArangoError) return [];
    throw error;
  }
}

/** What a document gives to the index under a rule. */
export function analyzeDocument(document: ValueObject, rule: FieldRule): AnalyzedDocument {
  const fields = new Map<string, AnalyzedField>();
  const nested: { place: Place; objects: ValueObject[] }[] = [];

  function occurrencesOf(
    { name, rule: { storesPresence } }: Place,
    kind: string,
    analyzer?: Analyzer,
  ): LocatedOccurrence[] {
    const key = `${kind}\0${name}`;
    if (!fields.has(key)) fields.set(key, { name, kind, analyzer, storesPresence, occurrences: [] });
    return fields.get(key)!.occurrences;
  }

  function addScalar(place: Place, value: number | boolean | null): void {
    const { kind, term } = scalarTerm(value);
    occurrencesOf(place, kind).push({ term, position: 0 });
  }

  function addText(place: Place, text: string, analyzer: Analyzer): void {
    const { decode, uncut } = analyzer.tokenizer;
    const tokens = tokensOf(analyzer.tokenizer, text);
    if (decode) return tokens.forEach((token) => addScalar(place, decode(token.term)));
    // The strings of an array are numbered on, so a phrase can run from one into the next.
    const occurrences = occurrencesOf(place, analyzer.name, analyzer);
    let position = occurrences.at(-1)?.position ?? -1;
    for (const token of tokens) {
      position += token.increment;
      occurrences.push({ term: token.term, position, origin: { token, text, location: place.location } });
    }
    for (const { term } of uncut ? tokensOf(uncut, text) : []) {
      occurrencesOf(place, uncutKind(analyzer)).push({ term, position: 0 });
    }
  }

  function addValue(place: Place, value: Value): void {
    if (place.rule.nested && Array.isArray(value)) nested.push({ place, objects: value.filter(isObject) });
    if (!place.rule.indexesScalars) return;
    if (value === null || typeof value === 'number' || typeof value === 'boolean') return addScalar(place, value);
    for (const analyzer of place.rule.analyzers) {
      const { readShape } = analyzer.tokenizer;
      const shape = readShape?.(value);
      if (shape)
        occurrencesOf(place, analyzer.name, analyzer).push({ term: cellOf(shape.centroid), position: 0, shape });
      else if (!readShape && typeof value === 'string') addText(place, value, analyzer);
    }
  }

  walkDocument(document, rule, {
    value: addValue,
    absent: (place) => occurrencesOf(place, Kind.absent).push({ term: 0, position: 0 }),
  });
  return { fields: [...fields.values()], nested };
}
