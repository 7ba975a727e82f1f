import { isObject, type Value, type ValueObject } from '../../values';
import { DefinitionReader } from '../definition-reader';
import { analyzeDocument, type AnalyzedDocument } from '../store/analyze-document';
import type { Path } from '../store/field-rule';
import type { Segment } from '../store/segment';
import type { Finding } from './matcher';

type ByteRange = [start: number, length: number];

interface Request {
  /** As in `a.b[0]`. */
  readonly location: string;
  readonly maxOffsets: number;
  readonly limits: Record<Finding['kind'], number>;
}

function readRequest(value: Value): Request {
  const rule = new DefinitionReader(isObject(value) ? value : { name: value }, 'argument of OFFSET_INFO()');
  const options = rule.object('options', {});
  const limits = options.object('limits', {});
  const limit = (kind: Finding['kind']): number => limits.integer(kind, Infinity);
  return {
    location: rule.string('name'),
    maxOffsets: options.integer('maxOffsets', 10),
    limits: { term: limit('term'), phrase: limit('phrase'), ngram: limit('ngram') },
  };
}

function parseLocation(location: string): Path {
  return Array.from(location.matchAll(/\[(\d+)\]|[^.[]+/g), ([step, index]) => (index ? Number(index) : step));
}

/** The index keeps positions only. Analyzing the one document again says where in its text they are. */
function rangesOf(finding: Finding, analyzed: AnalyzedDocument, location: string): ByteRange[] {
  const { name, kind } = finding.field.identity;
  const terms = new Set(finding.terms.flat());
  const occurrences = analyzed.fields.find((field) => field.name === name && field.kind === kind)?.occurrences ?? [];
  const origins = new Map(
    occurrences
      .filter(({ term, origin }) => terms.has(term) && origin?.location === location)
      .map(({ position, origin }) => [position, origin]),
  );
  return finding.spans.flatMap(([firstPosition, lastPosition]): ByteRange[] => {
    const [first, last] = [origins.get(firstPosition), origins.get(lastPosition)];
    if (!first || !last) return [];
    const before = first.text.slice(0, first.token.start);
    return [[Buffer.byteLength(before), Buffer.byteLength(first.text.slice(before.length, last.token.end))]];
  });
}

/** The result of `OFFSET_INFO`: for each requested path with matches, where they are. */
export function offsetInfo(segment: Segment, id: number, findings: readonly Finding[], paths: Value): ValueObject[] {
  const requests = (Array.isArray(paths) ? paths : [paths]).map(readRequest);
  const located = findings.filter(({ scope, field }) => scope.segment === segment && field.has('offset'));
  const analyzed = analyzeDocument(segment.documents[id]!, segment.rule);
  return requests.flatMap(({ location, maxOffsets, limits }) => {
    const remaining = { ...limits };
    const offsets = new Map<string, ByteRange>();
    for (const finding of located) {
      for (const range of rangesOf(finding, analyzed, location)) {
        if (!offsets.has(String(range)) && remaining[finding.kind]-- > 0) offsets.set(String(range), range);
      }
    }
    if (offsets.size === 0) return [];
    return [{ name: [...parseLocation(location)], offsets: [...offsets.values()].slice(0, maxOffsets) }];
  });
}
